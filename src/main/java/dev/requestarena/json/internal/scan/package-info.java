/**
 * The fast lane: a scanner that reads ordinary JSON straight from a Jackson parser's
 * buffer, one child of an array or object at a time. It reports no error. What it does
 * not take stays in the buffer for Jackson.
 */
@NullMarked
package dev.requestarena.json.internal.scan;

import org.jspecify.annotations.NullMarked;
