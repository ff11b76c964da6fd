/** The numerical kit that every solver is written with. State an {@link org.mescore.core.kit.Objective}, and
 * {@link org.mescore.core.kit.Newton} climbs it. Matrices are {@code [row][column]}. For speed, arrays are neither copied
 * nor checked: callers must not change those that they pass in or get back. */
@NullMarked
package org.mescore.core.kit;

import org.jspecify.annotations.NullMarked;
