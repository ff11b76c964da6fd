/** A solver that plugs into mescore. */
@NullMarked
package org.example.logf;

import org.jspecify.annotations.NullMarked;
