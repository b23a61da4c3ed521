/** The element types of JSON trees and documents. */
@NullMarked
package dev.requestarena.json.internal.element;

import org.jspecify.annotations.NullMarked;
