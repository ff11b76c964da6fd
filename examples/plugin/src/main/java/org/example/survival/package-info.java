/** An example of a model that a third party adds to mescore. */
package org.example.survival;
