package dev.requestarena.web.internal.body;

import java.io.ByteArrayInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.lang.foreign.MemorySegment;
import java.lang.reflect.Type;
import java.util.function.Supplier;

import jakarta.servlet.http.HttpServletRequest;
import org.springframework.core.ResolvableType;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpInputMessage;
import org.springframework.util.StreamUtils;

import dev.requestarena.json.internal.meter.HeapEstimate;
import dev.requestarena.memory.OverLimitException;
import dev.requestarena.web.internal.admission.Admission;
import dev.requestarena.web.internal.arena.HeldArena;
import dev.requestarena.web.internal.arena.RequestArenas;
import dev.requestarena.web.internal.budget.BodyLimits;
import dev.requestarena.web.internal.budget.BodyRatio;
import dev.requestarena.web.internal.handler.BodyTypes;
import dev.requestarena.web.internal.request.RequestLifecycle;
import dev.requestarena.web.internal.spool.Spool;

/**
 * Stands before the converter of each body that the library binds. A large one is
 * received whole, so that its length is exact and a slow client holds nothing else. Then
 * it waits for its reservation, or for its share of the heap limit. Thread-safe.
 */
record BodyAdmitter(Supplier<RequestArenas> arenas, BodyEstimates estimates) {

	boolean handles(Type type) {
		return BodyTypes.isBoundByLibrary(type, this.arenas.get().limitsHeap());
	}

	/**
	 * Returns the body for a converter to read, once it may. {@link Admission#bound()}
	 * must follow that.
	 */
	HttpInputMessage admit(HttpInputMessage message, Type type, Class<?> converter, HttpServletRequest request,
			RequestLifecycle lifecycle) throws IOException {
		HeldArena arena = lifecycle.arena;
		HttpHeaders headers = message.getHeaders();
		boolean inArena = BodyTypes.goesToArena(type);
		boolean raw = ResolvableType.forType(type).toClass() == MemorySegment.class;
		boolean parsed = inArena && BodySupport.HAS_JACKSON && JacksonBodies.isJson(converter);
		long limit = arena.budget.limit.limitBytes();
		if (raw && headers.getContentLength() > limit) {
			throw new OverLimitException(headers.getContentLength(), arena.budget.heldBytes(), limit);
		}
		// A length that is declared may not be that of what a filter has made of the
		// body.
		byte[] start = message.getBody().readNBytes(BodyLimits.SMALL_BYTES + 1);
		InputStream body = new ByteArrayInputStream(start);
		if (start.length <= BodyLimits.SMALL_BYTES) {
			lifecycle.fitting.reserveAsDeclared(request);
			lifecycle.fitting.takeHeap(0, request);
		}
		else {
			InputStream source = new SequenceInputStream(body, StreamUtils.nonClosing(message.getBody()));
			arena.activate();
			// Text can be longer than what is bound from it, but a body far over a limit
			// is soon refused as a stream.
			Spool spool = arena.admission.receive(source,
					2 * (inArena ? limit : Math.max(limit, arena.arenas.bodyLimits.heapBytes())));
			if (raw && spool.isWhole()) {
				headers = HttpHeaders.copyOf(headers);
				headers.setContentLength(spool.length());
			}
			InputStream all = spool.isWhole() ? spool.open() : new SequenceInputStream(spool.open(), source);
			body = inArena ? admitToArena(spool, all, request, lifecycle)
					: admitToHeap(spool, all, headers, type, converter, request, lifecycle);
			if (inArena) {
				HeapEstimate beside = (parsed && arena.arenas.limitsHeap()) ? this.estimates.besideArena(spool.open(),
						headers, type, arena.arenas.bodyLimits.maxElementBytes()) : HeapEstimate.NONE;
				lifecycle.fitting.takeHeap(beside.peakBytes(), request);
			}
			if (arena.watch != null) {
				body = arena.watch.watched(body);
			}
		}
		return new Admitted(headers,
				parsed ? new MeteredInput(body, arena.arenas.bodyLimits.maxElementBytes(), arena) : body);
	}

	private static InputStream admitToArena(Spool spool, InputStream body, HttpServletRequest request,
			RequestLifecycle lifecycle) {
		if (lifecycle.fitting.reserveAsDeclared(request)) {
			return body;
		}
		HeldArena arena = lifecycle.arena;
		BodyRatio ratio = lifecycle.fitting.bodyRatio();
		lifecycle.fitting.reserveForBinding(ratio, spool.isWhole() ? spool.length() : -1, request);
		CountingInput counted = new CountingInput(body);
		long usedBefore = arena.budget.usedBytes();
		arena.admission.whenBound(() -> {
			ratio.learn(arena.budget.usedBytes() - usedBefore, counted.count);
			arena.arenas.publish(arena.budget, ratio);
			arena.admission.giveBackUnspent();
		});
		return counted;
	}

	/**
	 * The estimate reads the body first, so one that the spool has no room for is copied
	 * to the arena.
	 */
	private InputStream admitToHeap(Spool spool, InputStream body, HttpHeaders headers, Type type, Class<?> converter,
			HttpServletRequest request, RequestLifecycle lifecycle) throws IOException {
		Admission admission = lifecycle.arena.admission;
		boolean declared = lifecycle.fitting.reserveAsDeclared(request);
		Supplier<InputStream> contents = spool::open;
		long length = spool.length();
		if (!spool.isWhole()) {
			lifecycle.fitting.reserveForBinding(BodyRatio.ofCopy(), -1, request);
			ArenaCopy copy = new ArenaCopy(body, 0, lifecycle.arena.allocator());
			spool.close();
			if (!declared) {
				admission.giveBackUnspent();
			}
			contents = copy::open;
			length = copy.length();
		}
		HeapEstimate estimate = this.estimates.of(contents, length, headers, type, converter);
		lifecycle.fitting.takeHeap(estimate.peakBytes(), request);
		admission.whenBound(() -> admission.giveBackHeap(estimate.passingBytes()));
		return contents.get();
	}

	private record Admitted(HttpHeaders getHeaders, InputStream getBody) implements HttpInputMessage {
	}

	private static final class CountingInput extends FilterInputStream {

		long count;

		CountingInput(InputStream in) {
			super(in);
		}

		@Override
		public int read(byte[] target, int offset, int length) throws IOException {
			int read = super.read(target, offset, length);
			this.count += Math.max(read, 0);
			return read;
		}

	}

}
