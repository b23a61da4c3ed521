package dev.requestarena.json.internal.binding;

import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonGenerator;
import tools.jackson.databind.BeanProperty;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.ser.std.StdScalarSerializer;
import tools.jackson.databind.util.ClassUtil;

import dev.requestarena.container.PmrString;
import dev.requestarena.json.internal.document.LongStrings;

/**
 * Streams a {@link PmrString} out as a JSON string, or hands it to the application's
 * serializer of strings.
 */
public final class TextSerializer extends StdScalarSerializer<PmrString> {

	private static final int PIECE = 4096;

	private final @Nullable ValueSerializer<Object> custom;

	public TextSerializer() {
		this(null);
	}

	private TextSerializer(@Nullable ValueSerializer<Object> custom) {
		super(PmrString.class);
		this.custom = custom;
	}

	@Override
	public ValueSerializer<?> createContextual(SerializationContext context, @Nullable BeanProperty property) {
		ValueSerializer<Object> strings = context.findContentValueSerializer(String.class, property);
		return ClassUtil.isJacksonStdImpl(strings) ? this : new TextSerializer(strings);
	}

	@Override
	public boolean isEmpty(SerializationContext context, PmrString text) {
		return (this.custom != null) ? this.custom.isEmpty(context, text.toString()) : text.isEmpty();
	}

	@Override
	public void serialize(PmrString text, JsonGenerator out, SerializationContext context) {
		if (this.custom != null) {
			this.custom.serialize(text.toString(), out, context);
			return;
		}
		int length = text.length();
		if (length <= PIECE) {
			out.writeString(text.subSequence(0, length));
			return;
		}
		int[] next = { 0 };
		LongStrings.write(out, () -> {
			int start = next[0];
			next[0] += Math.min(PIECE, length - start);
			return text.subSequence(start, next[0]);
		});
	}

}
