/** What a mapper gets that looks for its modules on the class path. */
@NullMarked
package dev.requestarena.json.internal.discovery;

import org.jspecify.annotations.NullMarked;
