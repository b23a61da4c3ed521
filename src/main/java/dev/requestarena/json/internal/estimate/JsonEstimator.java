package dev.requestarena.json.internal.estimate;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.lang.reflect.Type;
import java.nio.charset.Charset;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.TokenStreamFactory;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.json.JsonMapper;

import dev.requestarena.json.internal.meter.HeapEstimate;

/** Estimates what a mapper will make of a body, without making it. Thread-safe. */
public final class JsonEstimator {

	/**
	 * For what the tally cannot see, such as the unused end of a large array's region.
	 */
	private static final double MARGIN = 1.25;

	/** A string is first in the parser's {@code char}s, and then in a builder. */
	private static final int STRING_COPIES = 3;

	private final JsonMapper mapper;

	/**
	 * It keeps no table of names, which a body could fill before it has been admitted.
	 */
	private final JsonFactory parsers;

	private final Map<Type, Shape> shapes = new ConcurrentHashMap<>();

	private final boolean exactFractions;

	public JsonEstimator(JsonMapper mapper) {
		this.mapper = mapper;
		this.parsers = mapper.tokenStreamFactory()
			.rebuild()
			.disable(TokenStreamFactory.Feature.CANONICALIZE_PROPERTY_NAMES)
			.build();
		this.exactFractions = mapper.isEnabled(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS);
	}

	/**
	 * Reads a body. Whatever the tally makes of it, it counts for at least its length
	 * outside the library's containers: that is the floor for a type or a syntax that
	 * cannot be followed.
	 * @param charset its charset, unless that is one of Unicode's
	 */
	public HeapEstimate estimate(InputStream body, @Nullable Charset charset, Type type) throws IOException {
		Shape shape = this.shapes.computeIfAbsent(type, this::shapeOf);
		if (shape instanceof Shape.OffHeap) {
			return HeapEstimate.NONE;
		}
		CountedBody counted = new CountedBody(body);
		Tally tally = null;
		try (JsonParser parser = (charset != null)
				? this.parsers.createParser(newContext(), new InputStreamReader(counted, charset))
				: this.parsers.createParser(newContext(), counted)) {
			tally = new Tally(parser, counted, this.exactFractions);
			parser.nextToken();
			tally.value(shape);
		}
		catch (JacksonException ex) {
			// If it is malformed the converter will say so, as it does with no limit.
		}
		long floor = counted.total();
		return (tally == null) ? new HeapEstimate(floor, 0)
				: new HeapEstimate(Math.max((long) (MARGIN * tally.retained), floor),
						STRING_COPIES * Math.max(tally.longestString, tally.text.unfinished) + 2 * tally.nameBytes);
	}

	/**
	 * A mapper's parser has the context with its deserializers and its rules of syntax.
	 */
	private ObjectReadContext newContext() {
		try (JsonParser parser = this.mapper.createParser("")) {
			return parser.objectReadContext();
		}
	}

	private Shape shapeOf(Type type) {
		JavaType javaType = this.mapper.constructType(type);
		try {
			return (newContext() instanceof DeserializationContext context) ? new Shapes(context).of(javaType)
					: Shape.Untyped.PLAIN;
		}
		catch (JacksonException | IllegalArgumentException | LinkageError ex) {
			return Shape.Untyped.PLAIN;
		}
	}

}
