/** All that is particular to embedded Tomcat. Not API. */
@NullMarked
package dev.requestarena.web.internal.tomcat;

import org.jspecify.annotations.NullMarked;
