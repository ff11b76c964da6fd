/**
 * The library's front door. {@link org.mescore.analysis.Analysis} fits, checks, compares and scans; it knows solvers
 * only through the registry, so a plug-in is the equal of a built-in method.
 */
@NullMarked
package org.mescore.analysis;

import org.jspecify.annotations.NullMarked;
