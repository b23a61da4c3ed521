package dev.requestarena.web.internal.body;

import java.io.IOException;
import java.util.Collection;
import java.util.List;
import java.util.Map;

import com.fasterxml.jackson.annotation.JsonView;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.http.HttpInputMessage;
import org.springframework.http.HttpOutputMessage;
import org.springframework.http.MediaType;
import org.springframework.http.converter.HttpMessageNotReadableException;
import org.springframework.http.converter.HttpMessageNotWritableException;
import org.springframework.http.converter.json.JacksonJsonHttpMessageConverter;
import org.springframework.util.StreamUtils;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonGenerator;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.ObjectReader;
import tools.jackson.databind.ObjectWriter;
import tools.jackson.databind.SerializationFeature;
import tools.jackson.databind.json.JsonMapper;

import dev.requestarena.container.PmrContainer;
import dev.requestarena.json.internal.binding.ContainerDeserializer;

/**
 * Reads NDJSON into a sequence or a set, and writes one as NDJSON. It is one of Spring's
 * Jackson converters, so that {@code @JsonView} applies.
 */
final class LinesConverter extends JacksonJsonHttpMessageConverter {

	LinesConverter(JsonMapper mapper) {
		super(mapper);
		setSupportedMediaTypes(List.of(MediaType.APPLICATION_NDJSON, new MediaType("application", "jsonl")));
	}

	@Override
	protected boolean supports(Class<?> type) {
		return PmrContainer.class.isAssignableFrom(type) && Collection.class.isAssignableFrom(type);
	}

	@Override
	public boolean canRead(ResolvableType type, @Nullable MediaType mediaType) {
		return supports(type.toClass()) && super.canRead(type, mediaType);
	}

	@Override
	public boolean canWrite(ResolvableType type, Class<?> valueClass, @Nullable MediaType mediaType) {
		return supports(valueClass) && super.canWrite(type, valueClass, mediaType);
	}

	@Override
	public List<MediaType> getSupportedMediaTypes(Class<?> type) {
		return supports(type) ? getSupportedMediaTypes() : List.of();
	}

	@Override
	protected ObjectReader customizeReader(ObjectReader reader, JavaType type) {
		return ContainerDeserializer.ofLines(reader);
	}

	@Override
	public Object read(ResolvableType type, HttpInputMessage message, @Nullable Map<String, Object> hints)
			throws IOException {
		try {
			return super.read(type, message, hints);
		}
		catch (HttpMessageNotReadableException ex) {
			if (ex.getCause() instanceof JacksonException cause && ContainerDeserializer.lineOf(cause) > 0) {
				throw new HttpMessageNotReadableException("JSON parse error on line "
						+ ContainerDeserializer.lineOf(cause) + ": " + cause.getOriginalMessage(), cause, message);
			}
			throw ex;
		}
	}

	@Override
	protected void writeInternal(Object values, ResolvableType type, HttpOutputMessage message,
			@Nullable Map<String, Object> hints) throws IOException {
		ObjectWriter writer = getMapper()
			.writerWithView((hints != null) ? (Class<?>) hints.get(JsonView.class.getName()) : null)
			.withRootValueSeparator("")
			.without(SerializationFeature.INDENT_OUTPUT, SerializationFeature.FLUSH_AFTER_WRITE_VALUE,
					SerializationFeature.WRAP_ROOT_VALUE);
		try (JsonGenerator out = writer.createGenerator(StreamUtils.nonClosing(message.getBody()),
				getJsonEncoding(message.getHeaders().getContentType()))) {
			for (Object value : (Collection<?>) values) {
				writer.writeValue(out, value);
				out.writeRaw('\n');
			}
		}
		catch (JacksonException ex) {
			throw new HttpMessageNotWritableException("Could not write JSON: " + ex.getOriginalMessage(), ex);
		}
	}

}
