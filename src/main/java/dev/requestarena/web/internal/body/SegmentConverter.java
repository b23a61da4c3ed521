package dev.requestarena.web.internal.body;

import java.io.IOException;
import java.lang.foreign.MemorySegment;

import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpInputMessage;
import org.springframework.http.HttpOutputMessage;
import org.springframework.http.MediaType;
import org.springframework.http.converter.AbstractHttpMessageConverter;

import dev.requestarena.allocator.Allocator;
import dev.requestarena.allocator.PolymorphicAllocator;

/**
 * Reads and writes any body as a {@link MemorySegment}, as Spring does a {@code byte[]}.
 */
final class SegmentConverter extends AbstractHttpMessageConverter<MemorySegment> {

	SegmentConverter() {
		super(MediaType.APPLICATION_OCTET_STREAM, MediaType.ALL);
	}

	@Override
	protected boolean supports(Class<?> type) {
		return MemorySegment.class.isAssignableFrom(type);
	}

	@Override
	protected MemorySegment readInternal(Class<? extends MemorySegment> type, HttpInputMessage message)
			throws IOException {
		Allocator<Byte> allocator = PolymorphicAllocator.of();
		return new ArenaCopy(message.getBody(), message.getHeaders().getContentLength(), allocator).joined(allocator);
	}

	@Override
	protected Long getContentLength(MemorySegment bytes, @Nullable MediaType type) {
		return bytes.byteSize();
	}

	@Override
	protected void writeInternal(MemorySegment bytes, HttpOutputMessage message) throws IOException {
		new ArenaCopy.SegmentInput(bytes).transferTo(message.getBody());
	}

}
