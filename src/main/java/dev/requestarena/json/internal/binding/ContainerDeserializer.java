package dev.requestarena.json.internal.binding;

import java.util.Objects;

import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.ObjectReader;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.deser.ValueInstantiator;
import tools.jackson.databind.deser.jdk.CollectionDeserializer;
import tools.jackson.databind.deser.std.DelegatingDeserializer;
import tools.jackson.databind.jsontype.TypeDeserializer;

import dev.requestarena.container.PmrContainer;
import dev.requestarena.container.internal.core.NestedType;
import dev.requestarena.json.internal.scan.ElementLanes;

/**
 * Has Jackson's own deserializer of lists or maps fill a container, so that every setting
 * applies as it does to those.
 */
public final class ContainerDeserializer extends DelegatingDeserializer {

	private final JavaType javaType;

	private final NestedType<?> type;

	/** A map has none, though the containers within it do. */
	private final @Nullable ElementLanes lanes;

	ContainerDeserializer(JavaType javaType, NestedType<?> type, ValueDeserializer<?> jacksons) {
		super(jacksons);
		this.javaType = javaType;
		this.type = type;
		this.lanes = (jacksons instanceof CollectionDeserializer list) ? new ElementLanes(javaType, list) : null;
	}

	@Override
	protected ValueDeserializer<?> newDelegatingInstance(ValueDeserializer<?> jacksons) {
		return new ContainerDeserializer(this.javaType, this.type, jacksons);
	}

	/**
	 * Returns what gives Jackson's own deserializer the container that is being filled.
	 */
	static ValueInstantiator instantiator(JavaType type) {
		return new ValueInstantiator.Base(type) {

			@Override
			public boolean canCreateUsingDefault() {
				return true;
			}

			@Override
			public Object createUsingDefault(DeserializationContext context) {
				Intake intake = Objects.requireNonNull(Filling.of(context).innermost);
				// Jackson asks for this just before it reads the first element.
				intake.startLane(context);
				return intake.asTarget();
			}

		};
	}

	@Override
	public @Nullable Object deserialize(JsonParser parser, DeserializationContext context) {
		if (context.getAttribute(Lines.class) instanceof Lines lines && !lines.started) {
			lines.started = true;
			return Intake.fill(this.type, Filling.of(context), parser,
					(intake) -> readLines(parser, context, lines, intake));
		}
		return Intake.fill(this.type, Filling.of(context), parser, (intake) -> {
			if (this.lanes != null && parser.hasToken(JsonToken.START_ARRAY)) {
				intake.openLane(this.lanes, parser, context);
			}
			return super.deserialize(parser, context);
		});
	}

	@Override
	public @Nullable Object deserialize(JsonParser parser, DeserializationContext context, Object container) {
		return Intake.update((PmrContainer<?>) container, Filling.of(context), parser,
				(intake) -> super.deserialize(parser, context, intake.asTarget()));
	}

	private Object readLines(JsonParser parser, DeserializationContext context, Lines lines, Intake intake) {
		ValueDeserializer<Object> elements = context.findRootValueDeserializer(this.javaType.getContentType());
		if (this.lanes != null) {
			intake.openLane(this.lanes, parser, context);
		}
		for (JsonToken token = parser.currentToken(); token != null; token = parser.nextToken()) {
			int line = parser.currentTokenLocation().getLineNr();
			try {
				intake.add((token == JsonToken.VALUE_NULL) ? elements.getNullValue(context)
						: elements.deserialize(parser, context));
			}
			catch (JacksonException ex) {
				throw ex.prependPath(lines, line);
			}
		}
		return intake.asTarget();
	}

	/**
	 * Returns the line, from 1, on which the value that a reader {@link #ofLines} could
	 * not read starts. It is not positive if that is unknown.
	 */
	public static int lineOf(JacksonException failure) {
		if (!failure.getPath().isEmpty() && failure.getPath().getFirst().from() instanceof Lines) {
			return failure.getPath().getFirst().getIndex();
		}
		return (failure.getLocation() != null) ? failure.getLocation().getLineNr() : 0;
	}

	/** Jackson asks for this when the first line is null, and would read no further. */
	@Override
	public @Nullable Object getNullValue(DeserializationContext context) {
		return (context.getAttribute(Lines.class) instanceof Lines lines && !lines.started
				&& context.getParser().hasToken(JsonToken.VALUE_NULL)) ? deserialize(context.getParser(), context)
						: null;
	}

	@Override
	public Object deserializeWithType(JsonParser parser, DeserializationContext context, TypeDeserializer types) {
		return this.javaType.isMapLikeType() ? types.deserializeTypedFromObject(parser, context)
				: types.deserializeTypedFromArray(parser, context);
	}

	@Override
	public Object getEmptyValue(DeserializationContext context) {
		return Intake.empty(this.type, context);
	}

	/**
	 * Returns a reader for which the outermost sequence is a series of values, with no
	 * brackets round them.
	 */
	public static ObjectReader ofLines(ObjectReader reader) {
		return reader.withAttribute(Lines.class, new Lines()).without(DeserializationFeature.UNWRAP_ROOT_VALUE);
	}

	private static final class Lines {

		boolean started;

	}

}
