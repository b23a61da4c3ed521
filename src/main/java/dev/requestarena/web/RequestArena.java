package dev.requestarena.web;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Shapes the arena of the requests that a handler method serves. On a controller class it
 * applies to each method that has no annotation of its own. Text attributes may hold
 * <code>${...}</code> placeholders, and are checked at start-up.
 * <p>
 * A handler that declares a reservation runs only once that much memory is set aside for
 * it. The reservation is {@link #reserve()} plus {@link #reservePerBodyByte()} times the
 * length of the body, and at most the limit. One that declares none, and whose body goes
 * to the arena, reserves what binding its earlier bodies has needed, until this one is
 * bound.
 */
@Target({ ElementType.METHOD, ElementType.TYPE })
@Retention(RetentionPolicy.RUNTIME)
@Documented
public @interface RequestArena {

	/**
	 * The budget of one request, such as {@code "256MB"}. Empty means
	 * {@code arena.request.limit}.
	 */
	String limit() default "";

	/**
	 * Whether any thread may allocate from the arena and use its blocks. Needed for
	 * fan-out and a raw {@code startAsync()}; an asynchronous return type implies it.
	 */
	boolean shared() default false;

	/** Memory to set aside whatever the size of the body, such as {@code "2MB"}. */
	String reserve() default "";

	/**
	 * Bytes to set aside for each byte of {@code Content-Length}, such as {@code "2.5"}.
	 * A body with a {@code Content-Encoding} counts as
	 * {@code arena.admission.compression-ratio} times its length. One of unknown length
	 * reserves {@code arena.admission.unknown-length-reservation} until it has all
	 * arrived.
	 */
	String reservePerBodyByte() default "";

	/**
	 * Heap that the handler needs whatever the size of the body, such as {@code "40MB"}.
	 * It runs once its body has arrived and that much of {@code arena.heap.limit} is
	 * free, or of half the heap if no limit is set. The share is kept until the request
	 * ends.
	 */
	String heap() default "";

	/**
	 * Heap that the handler needs for each byte of the body, such as {@code "30"}, on top
	 * of {@link #heap()}.
	 */
	String heapPerBodyByte() default "";

	/**
	 * The longest body to accept, such as {@code "10MB"}. Empty means
	 * {@code arena.request.max-body-size}.
	 */
	String maxBodySize() default "";

}
