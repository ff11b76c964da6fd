package org.mescore.data.internal.frame;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import org.mescore.api.Wording;
import org.mescore.core.model.Description;
import org.mescore.core.model.ModelType;
import org.mescore.data.TermSummary;

/** Says, in the words of a model, which levels of a factor lack some outcome. That is the usual cause of separation. */
record EmptyCells(ModelFrame frame, ModelType type) {
    private static final int MOST = 6;

    List<String> of(Collection<String> terms) {
        boolean levelled = !frame.levels().isEmpty();
        List<Integer> outcomes = levelled ? Summaries.outcomes(frame).boxed().toList() : List.of(1);
        List<List<TermSummary>> byOutcome = outcomes.stream()
                .map(outcome -> new Summaries(
                                frame,
                                "",
                                i -> !levelled
                                        ? frame.response(i) / frame.trials(i)
                                        : frame.response(i) == outcome ? 1 : 0)
                        .all())
                .toList();
        List<String> sentences = new ArrayList<>();
        for (int t = 0; t < byOutcome.get(0).size(); t++) {
            TermSummary term = byOutcome.get(0).get(t);
            for (int k = 0;
                    k < term.rows().size() && term.kind() == TermSummary.Kind.FACTOR && terms.contains(term.term());
                    k++) {
                TermSummary.Row row = term.rows().get(k);
                String group = term.term() + " = " + row.level();
                List<String> lacking = new ArrayList<>();
                List<String> present = new ArrayList<>();
                for (int m = 0; m < outcomes.size() && levelled; m++) {
                    (byOutcome.get(m).get(t).rows().get(k).events() == 0 ? lacking : present)
                            .add(Wording.quote(frame.levels().get(outcomes.get(m))));
                }
                if (row.observations() > 0) {
                    (levelled ? ofLevels(group, lacking, present) : ofEvents(group, row)).ifPresent(sentences::add);
                }
            }
        }
        return sentences.stream().limit(MOST).toList();
    }

    private Optional<String> ofLevels(String group, List<String> lacking, List<String> present) {
        return present.size() == 1
                ? Optional.of("Every row with " + group + " has the level " + present.get(0) + ".")
                : Optional.of("No row with " + group + " has the level " + Wording.either(lacking) + ".")
                        .filter(sentence -> !lacking.isEmpty() && type.response() == ModelType.Response.LEVELS);
    }

    private Optional<String> ofEvents(String group, TermSummary.Row row) {
        boolean shares = type.response() == ModelType.Response.SHARE;
        boolean matched = shares && type.description().predicts() == Description.Predicts.RATIO;
        if (row.events() == 0) {
            return Optional.of(
                    matched
                            ? "No case has " + group + "."
                            : type.response() == ModelType.Response.COUNT
                                    ? "Every count with " + group + " is 0."
                                    : "No row with " + group + " has an event.");
        }
        return Optional.of(matched ? "No control has " + group + "." : "Every row with " + group + " is an event.")
                .filter(sentence -> shares && row.events() == row.observations());
    }
}
