/**
 * The table endpoints: parameters, uploads, errors and their OpenAPI description.
 */
@NullMarked
package dev.requestarena.service.http;

import org.jspecify.annotations.NullMarked;
