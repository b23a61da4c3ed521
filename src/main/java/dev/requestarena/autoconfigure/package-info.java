/** The {@code arena.*} properties, and the beans that Spring Boot makes from them. */
@NullMarked
package dev.requestarena.autoconfigure;

import org.jspecify.annotations.NullMarked;
