/**
 * The mescore command: arguments in, and text, JSON, CSV or HTML out. It holds no statistics, and is no library:
 * only its command line is kept stable.
 */
@NullMarked
package org.mescore.cli;

import org.jspecify.annotations.NullMarked;
