/**
 * Kernels on native code: direct calls to the OpenBLAS beneath ND4J, and ND4J's own array operations. Nothing native
 * is loaded until one of them is chosen.
 */
@NullMarked
package org.mescore.nd4j;

import org.jspecify.annotations.NullMarked;
