/**
 * Container programs that are loaded over every release of the library. They use the JDK
 * and the API of the oldest release, and nothing else. That rules out a reference to an
 * inherited method, such as {@code vector::addLong}, which is compiled to the name of the
 * class that declares it.
 */
@NullMarked
package dev.requestarena.deploy.programs;

import org.jspecify.annotations.NullMarked;
