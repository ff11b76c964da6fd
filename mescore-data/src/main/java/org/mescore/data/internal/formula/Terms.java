package org.mescore.data.internal.formula;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.mescore.api.InputException;
import org.mescore.api.Wording;
import org.mescore.data.internal.Limits;
import org.mescore.data.internal.Text;

/**
 * A right-hand side, expanded as R's {@code terms} does it.
 *
 * @param variables in order of first appearance
 * @param terms each a set of variables; main effects come first, then pairs, and so on
 * @param strata the arguments of each {@code strata()}
 * @param absorbed the factors after a bar, each as the variables that it crosses
 * @param random the terms in brackets with a bar
 */
public record Terms(
        boolean intercept,
        List<Expression> variables,
        List<BitSet> terms,
        List<Expression> offsets,
        List<Expression> strata,
        List<List<Expression>> absorbed,
        List<Random> random) {
    /**
     * Effects that vary among the levels of a group.
     *
     * @param group the variables that it crosses
     * @param terms whose slopes vary, over the same variables as the fixed terms
     * @param independent whether a double bar makes the effects uncorrelated
     */
    public record Random(List<Expression> group, boolean intercept, List<BitSet> terms, boolean independent) {}

    public static Terms expand(Expression right, List<String> dot) {
        if (right instanceof Expression.Chain chain && chain.signs().get(0).equals("|")) {
            if (chain.parts().size() > 2) {
                throw new InputException(
                        "A formula has one bar, with the absorbed factors after it; instruments are not supported.");
            }
            Terms before = expand(chain.parts().get(0), dot);
            // The factors span an intercept, whatever the formula says of it.
            return new Terms(
                    true,
                    before.variables,
                    before.terms,
                    before.offsets,
                    before.strata,
                    absorbed(chain.parts().get(1)),
                    before.random);
        }
        Expansion expansion = new Expansion(dot);
        List<BitSet> terms = new ArrayList<>(expansion.of(right, true));
        terms.sort(Comparator.comparingInt(BitSet::cardinality));
        List<Expression> offsets = takeOut("offset", terms, expansion.variables);
        List<Expression> strata = takeOut("strata", terms, expansion.variables).stream()
                .flatMap(call -> call.parts().stream())
                .toList();
        boolean intercept = expansion.intercept;
        // These come last, so that their variables do not change the order of the fixed terms' own.
        List<Random> random = takeOut("", terms, expansion.variables).stream()
                .flatMap(brackets -> random((Expression.Chain) brackets.parts().get(0), expansion))
                .toList();
        return new Terms(intercept, List.copyOf(expansion.variables), terms, offsets, strata, List.of(), random);
    }

    private static boolean isBar(Expression expression) {
        return expression instanceof Expression.Chain chain
                && chain.signs().get(0).startsWith("|");
    }

    /** One term for each group, of which a/b has two. */
    private static Stream<Random> random(Expression.Chain bar, Expansion expansion) {
        Expansion grouping = new Expansion(List.of());
        Set<BitSet> groups = grouping.of(bar.parts().get(1), true);
        expansion.intercept = true;
        List<BitSet> terms = new ArrayList<>(expansion.of(bar.parts().get(0), true));
        terms.sort(Comparator.comparingInt(BitSet::cardinality));
        if (bar.parts().size() > 2
                || !areFactors(groups, bar.parts().get(1))
                || (terms.isEmpty() && !expansion.intercept)
                || bar.parts().stream().flatMap(Expression::walk).anyMatch(part -> isSpecial(part) || isBar(part))) {
            throw new InputException(
                    "A random term has its effects, a bar and a group, as in (1 | clinic) or (1 + x | region/clinic); got "
                            + Wording.quote("(" + bar.label() + ")") + ".");
        }
        boolean intercept = expansion.intercept;
        return groups.stream()
                .map(group -> new Random(
                        group.stream().mapToObj(grouping.variables::get).toList(),
                        intercept,
                        terms,
                        bar.signs().get(0).equals("||")));
    }

    private static boolean isSpecial(Expression part) {
        return part instanceof Expression.Dot || Functions.isCall(part, "offset") || Functions.isCall(part, "strata");
    }

    private static boolean areFactors(Set<BitSet> terms, Expression written) {
        return !terms.isEmpty() && written.walk().noneMatch(part -> isSpecial(part) || Functions.isBasis(part));
    }

    /** A factor that lies within another adds nothing, and is left out. */
    private static List<List<Expression>> absorbed(Expression factors) {
        Expansion expansion = new Expansion(List.of());
        expansion.crossing = true;
        Set<BitSet> all = expansion.of(factors, true);
        if (!areFactors(all, factors) || expansion.variables.stream().anyMatch(part -> Functions.isCall(part, ""))) {
            throw new InputException(
                    "After the bar come factors and their interactions, as in y ~ x | clinic + firm:year; got "
                            + Wording.quote(factors.label()) + ".");
        }
        return all.stream()
                .filter(term -> all.stream()
                        .noneMatch(other -> !other.equals(term) && term.stream().allMatch(other::get)))
                .map(term -> term.stream().mapToObj(expansion.variables::get).toList())
                .toList();
    }

    /** The columns that group the rows, in strata, absorbed factors or random terms. */
    public Stream<String> groupColumns() {
        return Stream.of(Stream.of(strata), absorbed.stream(), random.stream().map(Random::group))
                .flatMap(lists -> lists)
                .flatMap(List::stream)
                .flatMap(Expression::columns)
                .distinct();
    }

    /** Removes the terms that are calls of a function, and returns those calls. */
    private static List<Expression> takeOut(String function, List<BitSet> terms, List<Expression> variables) {
        List<Expression> calls = new ArrayList<>();
        for (BitSet term : List.copyOf(terms)) {
            Optional<Expression> call = term.stream()
                    .mapToObj(variables::get)
                    .filter(v -> Functions.isCall(v, function))
                    .findFirst();
            if (call.isPresent()) {
                if (term.cardinality() > 1) {
                    throw new InputException(call.get().label() + " cannot be part of an interaction.");
                }
                calls.add(call.get());
                terms.remove(term);
            }
        }
        return calls;
    }

    /** The indices of the variables that some term uses. */
    public BitSet used() {
        BitSet used = new BitSet();
        terms.forEach(used::or);
        random.forEach(own -> own.terms.forEach(used::or));
        return used;
    }

    private static final class Expansion {
        /** Products may repeat terms, so the work is bounded as well as the result. */
        private static final long MAX_PRODUCTS = 5_000_000;

        private final List<String> dot;
        private final List<Expression> variables = new ArrayList<>();
        private final Map<String, Integer> indices = new HashMap<>();
        private boolean intercept = true;
        private long products;
        /** Whether a^b is the interaction of two factors. */
        private boolean crossing;

        Expansion(List<String> dot) {
            this.dot = dot;
        }

        /** The terms of an expression; {@code adding} is false behind a minus, where 1 and 0 swap their meanings. */
        Set<BitSet> of(Expression expression, boolean adding) {
            Set<BitSet> terms = new LinkedHashSet<>();
            if (expression instanceof Expression.Constant constant) {
                if (constant.value() != 0 && constant.value() != 1) {
                    throw new InputException("The number " + constant.label()
                            + " is no term; write arithmetic inside I(), as in I(2 * x).");
                }
                intercept = (constant.value() == 1) == adding;
            } else if (expression instanceof Expression.Signed signed) {
                if (signed.sign().equals("!")) {
                    throw new InputException(
                            "Write a negation inside I(), as in I(" + Wording.plain(signed.label()) + ").");
                }
                boolean plus = signed.sign().equals("+");
                Set<BitSet> inner = of(signed.operand(), adding == plus);
                terms.addAll(plus ? inner : Set.of());
            } else if (expression instanceof Expression.Chain chain) {
                return chain(chain, adding);
            } else if (expression instanceof Expression.Dot) {
                spend(dot.size());
                dot.forEach(column -> add(terms, variable(new Expression.Name(column))));
            } else if (Functions.isCall(expression, "")
                    && !isBar(expression.parts().get(0))) {
                return of(expression.parts().get(0), adding);
            } else if (expression instanceof Expression.Literal literal) {
                throw new InputException("A name in a formula takes back-quotes, as in " + Text.name(literal.text())
                        + ", not " + literal.label() + ".");
            } else {
                terms.add(variable(expression));
            }
            return terms;
        }

        private BitSet variable(Expression expression) {
            int index = indices.computeIfAbsent(expression.label(), label -> {
                variables.add(expression);
                return variables.size() - 1;
            });
            BitSet term = new BitSet();
            term.set(index);
            return term;
        }

        private Set<BitSet> chain(Expression.Chain chain, boolean adding) {
            Set<BitSet> terms = of(chain.parts().get(0), adding);
            for (int k = 0; k < chain.signs().size(); k++) {
                Expression right = chain.parts().get(k + 1);
                String sign = chain.signs().get(k);
                switch (sign) {
                    case "+" -> addAll(terms, of(right, adding));
                    case "-" -> terms.removeAll(of(right, !adding));
                    case ":" -> terms = product(terms, of(right, adding));
                    case "^" ->
                        terms = crossing && !(right instanceof Expression.Constant)
                                ? product(terms, of(right, adding))
                                : power(terms, right);
                    case "*" -> {
                        Set<BitSet> other = of(right, adding);
                        Set<BitSet> crossed = product(terms, other);
                        addAll(terms, other);
                        addAll(terms, crossed);
                    }
                    case "/" -> {
                        BitSet outer = new BitSet();
                        terms.forEach(outer::or);
                        addAll(terms, product(Set.of(outer), of(right, adding)));
                    }
                    default ->
                        throw new InputException(
                                "Write a comparison inside I(), as in I(" + Wording.plain(chain.label()) + ").");
                }
            }
            return terms;
        }

        private Set<BitSet> power(Set<BitSet> base, Expression exponent) {
            if (!(exponent instanceof Expression.Constant order)
                    || order.value() < 1
                    || order.value() != Math.rint(order.value())) {
                throw new InputException(
                        "After ^ comes the highest order of interaction, a whole number; for a power write I(x^2).");
            }
            Set<BitSet> terms = base;
            for (int k = 1; k < Math.min(order.value(), base.size()); k++) {
                terms = product(base, terms);
            }
            return terms;
        }

        private Set<BitSet> product(Set<BitSet> left, Set<BitSet> right) {
            Set<BitSet> terms = new LinkedHashSet<>();
            for (BitSet a : left) {
                spend(right.size());
                for (BitSet b : right) {
                    BitSet both = (BitSet) a.clone();
                    both.or(b);
                    add(terms, both);
                }
            }
            return terms;
        }

        private void spend(int work) {
            products += work;
            if (products > MAX_PRODUCTS) {
                throw tooMany();
            }
        }

        private static void addAll(Set<BitSet> terms, Set<BitSet> more) {
            more.forEach(term -> add(terms, term));
        }

        private static void add(Set<BitSet> terms, BitSet term) {
            if (terms.add(term) && terms.size() > Limits.TERMS) {
                throw tooMany();
            }
        }

        private static InputException tooMany() {
            return new InputException("The formula expands to more than " + Limits.TERMS + " terms, the limit.");
        }
    }
}
