/** Whether a model's maximum-likelihood estimate exists, and which rows and coefficients are at infinity. */
@NullMarked
package org.mescore.separation;

import org.jspecify.annotations.NullMarked;
