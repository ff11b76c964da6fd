/** Readers that {@link java.util.ServiceLoader} finds, and what they share. Nothing here is called directly. */
@NullMarked
package org.mescore.formats.internal;

import org.jspecify.annotations.NullMarked;
