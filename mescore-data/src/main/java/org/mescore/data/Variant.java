package org.mescore.data;

/** One variant of a file of genotypes.
 *
 * @param allele the one whose copies are counted
 */
public record Variant(String chromosome, String name, long position, String allele, String otherAllele) {}
