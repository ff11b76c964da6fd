/**
 * Inference and prediction when the maximum-likelihood estimate is at infinity (Geyer 2009; Park, Lipka and Eck
 * 2021).
 */
@NullMarked
package org.mescore.glmdr;

import org.jspecify.annotations.NullMarked;
