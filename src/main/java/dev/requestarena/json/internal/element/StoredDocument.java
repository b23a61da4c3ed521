package dev.requestarena.json.internal.element;

import tools.jackson.core.JsonParser;
import tools.jackson.core.StreamReadConstraints;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.databind.ObjectMapper;
import tools.jackson.databind.json.JsonMapper;

import dev.requestarena.allocator.DefaultAllocator;
import dev.requestarena.allocator.internal.derive.Tags;
import dev.requestarena.container.internal.core.HeapValues;
import dev.requestarena.json.internal.document.Document;
import dev.requestarena.json.internal.document.DocumentWriter;
import dev.requestarena.json.internal.document.Repeats;

/**
 * What an element keeps of a document.
 *
 * @param text its JSON, which is empty for the missing value
 * @param mapperTag stands for the mapper that read it
 */
public record StoredDocument(String text, int mapperTag) {

	private static final Tags<ObjectMapper> MAPPERS = new Tags<>();

	/** The text has already passed the limits of the mapper that read it first. */
	private static final JsonMapper UNLIMITED = new JsonMapper(JsonFactory.builder()
		.streamReadConstraints(StreamReadConstraints.builder()
			.maxNestingDepth(Integer.MAX_VALUE)
			.maxNameLength(Integer.MAX_VALUE)
			.maxNumberLength(Integer.MAX_VALUE)
			.maxStringLength(Integer.MAX_VALUE)
			.build())
		.build());

	public static StoredDocument of(String text, ObjectMapper mapper) {
		return new StoredDocument(text, MAPPERS.of(mapper));
	}

	/** Returns a document on the heap, which needs no closing. */
	public Document document() {
		try (JsonParser parser = UNLIMITED.createParser(this.text.isEmpty() ? "null" : this.text)) {
			parser.nextToken();
			return DocumentWriter.read(parser, Repeats.REPLACED, new HeapValues(DefaultAllocator.of()));
		}
	}

	public ObjectMapper mapper() {
		ObjectMapper mapper = MAPPERS.find(this.mapperTag);
		if (mapper == null) {
			throw new IllegalStateException(
					"The mapper that read this document has been collected. Keep it while its documents are stored");
		}
		return mapper;
	}

}
