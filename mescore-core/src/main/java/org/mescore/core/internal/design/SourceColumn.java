package org.mescore.core.internal.design;

import java.util.function.Supplier;

/** A user's column, and the model term that it belongs to. */
public record SourceColumn(String name, String term, Supplier<double[]> values) {}
