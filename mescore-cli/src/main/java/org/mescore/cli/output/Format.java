package org.mescore.cli.output;

/** The forms of a command's standard output. */
public enum Format {
    TEXT,
    JSON,
    CSV,
    MARKDOWN,
    LATEX,
    /** GWAS-SSF, which only a scan writes. */
    SSF
}
