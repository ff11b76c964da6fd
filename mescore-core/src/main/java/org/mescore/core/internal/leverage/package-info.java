/** Ways to climb Firth's objective on large data without computing every leverage at every step. */
@NullMarked
package org.mescore.core.internal.leverage;

import org.jspecify.annotations.NullMarked;
