/**
 * The table service. It is part of the {@code exec} jar only, and uses the library
 * through its public API.
 */
@NullMarked
package dev.requestarena.service;

import org.jspecify.annotations.NullMarked;
