/** The child process that answers the R and Python packages. docs/architecture.md has its protocol, which is no stable interface. */
@NullMarked
package org.mescore.bridge;

import org.jspecify.annotations.NullMarked;
