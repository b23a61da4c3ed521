/** What happens when a request's memory is given to something that outlives it. */
@NullMarked
package dev.requestarena.web.internal.handover;

import org.jspecify.annotations.NullMarked;
