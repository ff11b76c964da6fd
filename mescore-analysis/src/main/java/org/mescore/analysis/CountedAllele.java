package org.mescore.analysis;

/** Which of a variant's alleles an estimate counts, by its place in the file. In a VCF file REF is the first. */
public enum CountedAllele {
    FIRST,
    SECOND
}
