package dev.requestarena.web.internal.body;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.lang.reflect.Type;
import java.util.function.Supplier;

import jakarta.servlet.http.HttpServletRequest;
import org.springframework.core.GenericTypeResolver;
import org.springframework.core.MethodParameter;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpInputMessage;
import org.springframework.http.converter.HttpMessageConverter;
import org.springframework.util.StreamUtils;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.context.request.ServletRequestAttributes;
import org.springframework.web.servlet.mvc.method.annotation.RequestBodyAdviceAdapter;

import dev.requestarena.json.internal.meter.HeapEstimate;
import dev.requestarena.web.internal.arena.HeldArena;
import dev.requestarena.web.internal.arena.RequestArenas;
import dev.requestarena.web.internal.budget.BodyLimits;
import dev.requestarena.web.internal.handler.BodyTypes;
import dev.requestarena.web.internal.request.RequestLifecycle;

/**
 * Stands before the converter of each body. One that goes to the arena waits for its
 * reservation, and is metered. Under a heap limit any other is first copied to the arena,
 * so that a slow client holds no heap, and then waits for its share.
 */
final class BodyAdvice extends RequestBodyAdviceAdapter {

	private final Supplier<RequestArenas> arenas;

	private final BodyEstimates estimates;

	BodyAdvice(Supplier<RequestArenas> arenas, BodyEstimates estimates) {
		this.arenas = arenas;
		this.estimates = estimates;
	}

	private static Type resolve(Type type, MethodParameter parameter) {
		return GenericTypeResolver.resolveType(type, parameter.getContainingClass());
	}

	@Override
	public boolean supports(MethodParameter parameter, Type declared,
			Class<? extends HttpMessageConverter<?>> converter) {
		Type type = resolve(declared, parameter);
		return BodyTypes.goesToArena(type) || (this.arenas.get().heap.isLimited() && !BodyTypes.isStreamed(type));
	}

	@Override
	public HttpInputMessage beforeBodyRead(HttpInputMessage message, MethodParameter parameter, Type declared,
			Class<? extends HttpMessageConverter<?>> converter) throws IOException {
		HttpServletRequest request = (RequestContextHolder
			.getRequestAttributes() instanceof ServletRequestAttributes current) ? current.getRequest() : null;
		RequestLifecycle lifecycle = (request != null) ? RequestLifecycle.of(request) : null;
		if (request == null || lifecycle == null) {
			return message;
		}
		// A length that is declared may not be that of what a filter has made of the
		// body.
		byte[] start = message.getBody().readNBytes(BodyLimits.SMALL_BYTES + 1);
		boolean small = start.length <= BodyLimits.SMALL_BYTES;
		InputStream body = small ? new ByteArrayInputStream(start)
				: new SequenceInputStream(new ByteArrayInputStream(start), StreamUtils.nonClosing(message.getBody()));
		if (!small) {
			lifecycle.fitting.reserveForBody(request);
		}
		HeldArena arena = lifecycle.arena;
		Type type = resolve(declared, parameter);
		if (BodyTypes.goesToArena(type)) {
			boolean parsed = BodySupport.HAS_JACKSON && JacksonBodies.isJson(converter);
			return new Prepared(message.getHeaders(),
					parsed ? new MeteredInput(body, arena.arenas.bodyLimits.maxElementBytes(), arena.budget) : body,
					() -> {
					});
		}
		return small ? new Prepared(message.getHeaders(), body, () -> {
		}) : admitToHeap(body, message.getHeaders(), type, converter, arena);
	}

	private Prepared admitToHeap(InputStream body, HttpHeaders headers, Type type, Class<?> converter, HeldArena arena)
			throws IOException {
		Spool spool = new Spool(body, 0, arena.allocator());
		if (headers.getContentLength() < 0 && arena.budget.lesson != null) {
			// The length was unknown, so the reservation was for the longest.
			arena.arenas.admission.trim(arena.budget);
		}
		HeapEstimate estimate = this.estimates.of(spool, headers, type, converter);
		arena.arenas.heap.take(arena.budget, estimate.peakBytes());
		return new Prepared(headers, spool.open(),
				() -> arena.arenas.heap.giveBack(arena.budget, estimate.passingBytes()));
	}

	@Override
	public Object afterBodyRead(Object body, HttpInputMessage message, MethodParameter parameter, Type type,
			Class<? extends HttpMessageConverter<?>> converter) {
		if (message instanceof Prepared prepared) {
			prepared.whenBound().run();
		}
		return body;
	}

	private record Prepared(HttpHeaders getHeaders, InputStream getBody,
			Runnable whenBound) implements HttpInputMessage {
	}

}
