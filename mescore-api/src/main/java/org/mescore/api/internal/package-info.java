/** Wording and number formats that mescore's modules share. Not for users: it may change in any release. */
@NullMarked
package org.mescore.api.internal;

import org.jspecify.annotations.NullMarked;
