/** Likelihoods in which events are chosen from sets of rows: l = Σ dⱼηⱼ − Σ mₛ log Wₛ. Each set's total weight W is built by
 * merging two pools at a time. The variance of a merged pool is the mean of its parts' variances, plus qr·dd' for the gap d
 * between their means and their shares q and r. So the information is one Gram matrix of gaps with positive weights: a pass
 * takes O(merges × p²), and nothing cancels where one row outweighs its set. Not for users. */
@NullMarked
package org.mescore.models.internal.sets;

import org.jspecify.annotations.NullMarked;
