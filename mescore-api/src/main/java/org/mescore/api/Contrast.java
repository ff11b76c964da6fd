package org.mescore.api;

import java.util.List;
import java.util.Map;

/**
 * A weighted sum of coefficients, to be estimated and tested like one of them.
 *
 * @param name how results refer to it
 * @param weights of the terms that it holds
 */
public record Contrast(String name, Map<String, Double> weights) {
    public Contrast {
        weights = Map.copyOf(weights);
    }

    /**
     * The weight of each of these terms.
     *
     * @throws InputException if the contrast holds another
     */
    public double[] over(List<String> terms) {
        for (String term : weights.keySet()) {
            if (!terms.contains(term)) {
                throw new InputException("The contrast " + Wording.quote(name) + " names " + Wording.quote(term)
                        + ", which is no estimated term." + Wording.hint(term, terms));
            }
        }
        return terms.stream()
                .mapToDouble(term -> weights.getOrDefault(term, 0.0))
                .toArray();
    }
}
