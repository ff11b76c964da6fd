/** JSON for results and saved models, and writing files whole or not at all. Not for users. */
@NullMarked
package org.mescore.analysis.internal.store;

import org.jspecify.annotations.NullMarked;
