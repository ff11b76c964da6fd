package org.mescore.data.internal;

/** The most that input may ask for. Each is far above ordinary use, and past it input is refused at once. */
public final class Limits {
    /** Columns in a file. */
    public static final int COLUMNS = 200_000;

    /** Rows in a table that is held whole. */
    public static final int ROWS = 2_000_000_000;

    /** Characters in a cell. */
    public static final int CELL = 100_000;

    /** Characters in a row. */
    public static final int ROW = 16_000_000;

    /** Characters in a formula. */
    public static final int FORMULA = 200_000;

    /** Brackets, calls, signs and powers inside each other in a formula. */
    public static final int NESTING = 50;

    /** Terms that a formula expands to, and columns of its design. */
    public static final int TERMS = 5_000;

    /** Columns of a design whose largest factor is absorbed, but has its coefficients reported. */
    public static final int LISTED = 12_000;

    /** Bytes after decompression. */
    public static final long DECOMPRESSED = 64L << 30;

    /** Past {@link #FREE_EXPANSION} bytes, data may be this many times the size of its compressed form. */
    public static final int EXPANSION = 500;

    public static final long FREE_EXPANSION = 64L << 20;

    private Limits() {}
}
