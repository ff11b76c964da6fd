package org.mescore.analysis;

/** How the copies of an allele become a marker's value. A dosage is carried over as plink2 does. */
public enum Inheritance {
    /** The number of copies. */
    ADDITIVE,
    /** 1 for any copy. */
    DOMINANT,
    /** 1 for two copies. */
    RECESSIVE
}
