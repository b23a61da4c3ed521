package dev.requestarena.web.internal.body;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.lang.reflect.Type;
import java.nio.charset.Charset;
import java.util.function.Supplier;

import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.core.io.Resource;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;
import org.springframework.http.converter.StringHttpMessageConverter;

import dev.requestarena.json.internal.meter.HeapEstimate;

/**
 * Estimates what a body will take of the heap once a converter has bound it.
 *
 * @param json the estimator of JSON, if the application has Jackson
 */
record BodyEstimates(@Nullable ForJson json) {

	/**
	 * What a body of a format that is not understood counts for, such as XML or a form.
	 */
	private static final int UNKNOWN_FORMAT = 8;

	/** For a large array's unused part of a region. */
	private static final double MARGIN = 1.125;

	private static final long OWN_OBJECTS = 64;

	HeapEstimate of(Supplier<InputStream> body, long length, HttpHeaders headers, Type type, Class<?> converter)
			throws IOException {
		Class<?> target = ResolvableType.forType(type).toClass();
		if (target == byte[].class || Resource.class.isAssignableFrom(target)) {
			// It is read in pieces, which are then joined.
			return new HeapEstimate(withMargin(length), length);
		}
		if (StringHttpMessageConverter.class.isAssignableFrom(converter)) {
			return ofString(body.get(), length, Charsets.declared(headers));
		}
		MediaType format = headers.getContentType();
		if (this.json != null && format != null
				&& (format.getSubtype().equals("json") || "json".equals(format.getSubtypeSuffix()))) {
			return this.json.estimate(body.get(), Charsets.legacy(headers), type);
		}
		return new HeapEstimate(UNKNOWN_FORMAT * length, 0);
	}

	/**
	 * Estimates what lies outside the containers of JSON that goes to the arena.
	 * @param free how much of that needs no turn
	 */
	HeapEstimate besideArena(InputStream body, HttpHeaders headers, Type type, long free) throws IOException {
		HeapEstimate estimate = (this.json != null) ? this.json.estimate(body, Charsets.legacy(headers), type)
				: HeapEstimate.NONE;
		return (estimate.peakBytes() > free) ? estimate : HeapEstimate.NONE;
	}

	private static HeapEstimate ofString(InputStream body, long bytes, Charset charset) throws IOException {
		Reader reader = new InputStreamReader(body, charset);
		char[] piece = new char[ArenaCopy.PIECE];
		long length = 0;
		int seen = 0;
		for (int count = reader.read(piece); count >= 0; count = reader.read(piece)) {
			length += count;
			for (int i = 0; i < count; i++) {
				seen |= piece[i];
			}
		}
		// Anything but ASCII is decoded into arrays of the largest size that it could
		// have.
		return new HeapEstimate(withMargin((seen > 0xFF) ? 2 * length : length),
				((seen > 0xFF) ? 4 : (seen > 0x7F) ? 2 : 1) * bytes);
	}

	private static long withMargin(long bytes) {
		return OWN_OBJECTS + (long) (MARGIN * bytes);
	}

	interface ForJson {

		HeapEstimate estimate(InputStream body, @Nullable Charset charset, Type type) throws IOException;

	}

}
