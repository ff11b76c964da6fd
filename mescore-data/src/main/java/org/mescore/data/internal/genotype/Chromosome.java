package org.mescore.data.internal.genotype;

import java.util.Collection;
import java.util.Locale;

/** The kinds of chromosome that are tested in different ways. */
public enum Chromosome {
    /** An autosome, or a part that X and Y share. */
    DIPLOID,
    X,
    Y,
    MT;

    /** The kind of a name. PLINK numbers the human X, Y and MT as 23, 24 and 26, unless the species has {@code more} autosomes. */
    public static Chromosome of(String name, boolean more) {
        return switch (bare(name)) {
            case "X" -> X;
            case "Y" -> Y;
            case "M", "MT" -> MT;
            case "23" -> more ? DIPLOID : X;
            case "24" -> more ? DIPLOID : Y;
            case "26" -> more ? DIPLOID : MT;
            default -> DIPLOID;
        };
    }

    /** A name without any "chr" and leading zero, in capitals. */
    public static String bare(String name) {
        String own = name.toUpperCase(Locale.ROOT).substring(name.regionMatches(true, 0, "chr", 0, 3) ? 3 : 0);
        return own.length() == 2 && own.charAt(0) == '0' ? own.substring(1) : own;
    }

    /** Whether some names show a species with more than 26 autosomes. */
    public static boolean areMore(Collection<String> names) {
        return names.stream().map(Chromosome::bare).anyMatch(name -> name.matches("2[7-9]|[3-9]\\d"));
    }

    public boolean isHaploid() {
        return this == Y || this == MT;
    }
}
