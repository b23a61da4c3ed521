package dev.requestarena.json.internal.binding;

import java.util.function.Consumer;

import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.databind.BeanProperty;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.deser.jdk.StringDeserializer;
import tools.jackson.databind.deser.std.StdScalarDeserializer;
import tools.jackson.databind.type.LogicalType;
import tools.jackson.databind.util.AccessPattern;

import dev.requestarena.container.PmrString;
import dev.requestarena.json.internal.meter.Stretch;

/**
 * Reads a {@link PmrString} as the mapper would a {@code String}. It streams the text,
 * unless the application has a deserializer of strings, which needs it whole.
 */
final class TextDeserializer extends StdScalarDeserializer<PmrString> {

	private final ValueDeserializer<?> strings;

	TextDeserializer(ValueDeserializer<?> strings) {
		super(PmrString.class);
		this.strings = strings;
	}

	@Override
	public ValueDeserializer<?> createContextual(DeserializationContext context, @Nullable BeanProperty property) {
		return new TextDeserializer(
				context.findContextualValueDeserializer(context.constructType(String.class), property));
	}

	@Override
	public @Nullable PmrString deserialize(JsonParser parser, DeserializationContext context) {
		if (!parser.hasToken(JsonToken.VALUE_STRING) || this.strings.getClass() != StringDeserializer.class) {
			return copyOf(this.strings.deserialize(parser, context), context);
		}
		Filling filling = Filling.of(context);
		Stretch stretch = filling.begin(parser);
		return fill(filling, stretch, (text) -> parser.readString(new PieceWriter((chars, from, count) -> {
			text.append(new String(chars, from, count));
			stretch.rewind();
		})));
	}

	@Override
	public @Nullable PmrString getNullValue(DeserializationContext context) {
		return copyOf(this.strings.getNullValue(context), context);
	}

	@Override
	public @Nullable Object getAbsentValue(DeserializationContext context) {
		return copyOf(this.strings.getAbsentValue(context), context);
	}

	@Override
	public @Nullable Object getEmptyValue(DeserializationContext context) {
		return copyOf(this.strings.getEmptyValue(context), context);
	}

	/** A value ends with its memory, so Jackson must never keep one. */
	@Override
	public AccessPattern getNullAccessPattern() {
		return AccessPattern.DYNAMIC;
	}

	@Override
	public AccessPattern getEmptyAccessPattern() {
		return AccessPattern.DYNAMIC;
	}

	@Override
	public LogicalType logicalType() {
		return LogicalType.Textual;
	}

	private static @Nullable PmrString copyOf(@Nullable Object string, DeserializationContext context) {
		if (string == null) {
			return null;
		}
		Filling filling = Filling.of(context);
		return fill(filling, filling.begin(context.getParser()), (text) -> text.append((String) string));
	}

	private static PmrString fill(Filling filling, Stretch stretch, Consumer<PmrString> action) {
		PmrString text = new PmrString(filling.allocator());
		try {
			action.accept(text);
		}
		catch (RuntimeException | Error ex) {
			text.close();
			throw ex;
		}
		filling.made(stretch, text::close);
		return text;
	}

}
