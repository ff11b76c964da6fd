package org.mescore.data.internal.genotype;

import java.util.Collection;
import java.util.Locale;
import java.util.Set;

/** The kinds of chromosome that are tested in different ways. */
public enum Chromosome {
    /** An autosome, or a part that X and Y share. */
    DIPLOID,
    X,
    Y,
    MT;

    public static final int HUMAN_AUTOSOMES = 22;

    /** The kind of a name. After the autosomes PLINK numbers X, Y, the part that those share, and MT. */
    public static Chromosome of(String name, int autosomes) {
        return switch (bare(name)) {
            case "X" -> X;
            case "Y" -> Y;
            case "M", "MT" -> MT;
            default ->
                switch (number(name) - autosomes) {
                    case 1 -> X;
                    case 2 -> Y;
                    case 4 -> MT;
                    default -> DIPLOID;
                };
        };
    }

    /** The number that a name is, or 0. */
    public static int number(String name) {
        String own = bare(name);
        return !own.isEmpty() && own.length() <= 2 && own.chars().allMatch(c -> c >= '0' && c <= '9')
                ? Integer.parseInt(own)
                : 0;
    }

    /** A name without any "chr" and leading zero, in capitals. */
    public static String bare(String name) {
        String own = name.toUpperCase(Locale.ROOT).substring(name.regionMatches(true, 0, "chr", 0, 3) ? 3 : 0);
        return own.length() == 2 && own.charAt(0) == '0' ? own.substring(1) : own;
    }

    /** The autosomes that some names suggest: the human ones, unless a number is past all that PLINK gives to humans. */
    public static int autosomes(Collection<String> names) {
        int highest = names.stream().mapToInt(Chromosome::number).max().orElse(0);
        return highest > HUMAN_AUTOSOMES + 4 ? highest : HUMAN_AUTOSOMES;
    }

    public boolean isHaploid() {
        return this == Y || this == MT;
    }

    /** The name under which a chromosome has regenie's predictions. The sex chromosomes and their shared parts have one line together. */
    public static String label(String chromosome, int autosomes) {
        String bare = bare(chromosome);
        Chromosome kind = of(chromosome, autosomes);
        return kind == MT
                ? "MT"
                : kind != DIPLOID
                                || Set.of("XY", "PAR1", "PAR2", String.valueOf(autosomes + 3))
                                        .contains(bare)
                        ? "X"
                        : bare;
    }
}
