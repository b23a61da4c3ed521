package dev.requestarena.json.internal.binding;

import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.ObjectReader;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.deser.std.DelegatingDeserializer;
import tools.jackson.databind.jsontype.TypeDeserializer;

import dev.requestarena.container.internal.core.NestedType;

/**
 * Has Jackson's own deserializer of lists or maps fill a container, so that every setting
 * applies as it does to those.
 */
public final class ContainerDeserializer extends DelegatingDeserializer {

	private final JavaType javaType;

	private final NestedType<?> type;

	ContainerDeserializer(JavaType javaType, NestedType<?> type, ValueDeserializer<?> jacksons) {
		super(jacksons);
		this.javaType = javaType;
		this.type = type;
	}

	@Override
	protected ValueDeserializer<?> newDelegatingInstance(ValueDeserializer<?> jacksons) {
		return new ContainerDeserializer(this.javaType, this.type, jacksons);
	}

	@Override
	public Object deserialize(JsonParser parser, DeserializationContext context) {
		if (context.getAttribute(Lines.class) instanceof Lines lines && !lines.started) {
			lines.started = true;
			return Intake.fill(this.type, Filling.of(context), parser, (intake) -> readLines(parser, context, intake));
		}
		return Intake.fill(this.type, Filling.of(context), parser,
				(intake) -> deserialize(parser, context, intake.asTarget()));
	}

	private void readLines(JsonParser parser, DeserializationContext context, Intake intake) {
		ValueDeserializer<Object> elements = context.findRootValueDeserializer(this.javaType.getContentType());
		for (JsonToken token = parser.currentToken(); token != null; token = parser.nextToken()) {
			intake.add((token == JsonToken.VALUE_NULL) ? elements.getNullValue(context)
					: elements.deserialize(parser, context));
		}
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
		return Intake.fill(this.type, Filling.of(context), context.getParser(), (_) -> {
		});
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
