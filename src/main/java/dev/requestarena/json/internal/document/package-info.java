/** How a document lies in memory, and how it is written and read. */
@NullMarked
package dev.requestarena.json.internal.document;

import org.jspecify.annotations.NullMarked;
