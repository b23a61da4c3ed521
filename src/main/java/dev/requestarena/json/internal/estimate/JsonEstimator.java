package dev.requestarena.json.internal.estimate;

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
	 * Reads a body. Where that is malformed the estimate is of the part before, as
	 * binding will stop there too.
	 * @param charset its charset, unless that is one of Unicode's
	 */
	public HeapEstimate estimate(InputStream body, @Nullable Charset charset, Type type) {
		Shape shape = this.shapes.computeIfAbsent(type, this::shapeOf);
		Tally tally = null;
		try (JsonParser parser = (charset != null)
				? this.parsers.createParser(ObjectReadContext.empty(), new InputStreamReader(body, charset))
				: this.parsers.createParser(ObjectReadContext.empty(), body)) {
			tally = new Tally(parser, this.exactFractions);
			parser.nextToken();
			tally.value(shape);
		}
		catch (JacksonException ex) {
			// The converter will report it, as it does with no limit.
			return (tally != null) ? estimateOf(tally, tally.text.unfinished) : new HeapEstimate(0, 0);
		}
		return estimateOf(tally, 0);
	}

	private static HeapEstimate estimateOf(Tally tally, long unfinishedString) {
		return new HeapEstimate((long) (MARGIN * tally.retained),
				STRING_COPIES * Math.max(tally.longestString, unfinishedString) + 2 * tally.nameBytes);
	}

	private Shape shapeOf(Type type) {
		JavaType javaType = this.mapper.constructType(type);
		try {
			return new Shapes(this.mapper._deserializationContext()).of(javaType);
		}
		catch (JacksonException | IllegalArgumentException | LinkageError ex) {
			return Shape.Untyped.PLAIN;
		}
	}

}
