/** The forms that a result takes: text, JSON, CSV, and HTML with SVG charts. Users' text stays text in each. */
@NullMarked
package org.mescore.cli.output;

import org.jspecify.annotations.NullMarked;
