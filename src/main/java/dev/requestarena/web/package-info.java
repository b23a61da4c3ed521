/**
 * Gives each servlet request an arena: binding, asynchronous work, admission and
 * refusals.
 */
@NullMarked
package dev.requestarena.web;

import org.jspecify.annotations.NullMarked;
