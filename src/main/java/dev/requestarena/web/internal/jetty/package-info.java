/** All that is particular to Jetty. Not API. */
@NullMarked
package dev.requestarena.web.internal.jetty;

import org.jspecify.annotations.NullMarked;
