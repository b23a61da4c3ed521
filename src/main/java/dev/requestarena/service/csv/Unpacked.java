package dev.requestarena.service.csv;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipInputStream;

import org.jspecify.annotations.Nullable;

/**
 * Decompresses gzip, or the one file of a zip archive, and blames the upload when that
 * fails. For one thread; closing it frees the decompressor's native memory.
 */
final class Unpacked extends BulkInputStream {

	/** What the first parts of a workbook are called. */
	private static final Pattern WORKBOOK = Pattern
		.compile("\\[Content_Types].xml|mimetype|(_rels|xl|docProps|META-INF)/.*");

	private static final Pattern CLUTTER = Pattern.compile("__MACOSX/.*|(.*/)?\\.DS_Store|.*/");

	private final Upload source;

	private final boolean zip;

	private @Nullable InputStream file;

	private boolean ended;

	Unpacked(Upload source, boolean zip) {
		this.source = source;
		this.zip = zip;
	}

	@Override
	public int read(byte[] target, int offset, int length) throws IOException {
		try {
			if (this.file == null) {
				// Any bytes are a name in this charset.
				this.file = this.zip ? new ZipInputStream(this.source, StandardCharsets.ISO_8859_1)
						: new GZIPInputStream(this.source, 8 * 1024);
				if (this.file instanceof ZipInputStream archive
						&& nextFile(archive).filter(WORKBOOK.asMatchPredicate().negate()).isEmpty()) {
					throw Encodings.notCsv("a workbook (.xlsx, .ods) or an archive with no file in it");
				}
			}
			int read = this.ended ? -1 : this.file.read(target, offset, length);
			if (read < 0 && !this.ended && this.file instanceof ZipInputStream archive
					&& nextFile(archive).isPresent()) {
				throw new UnreadableException("the zip archive holds more than one file. Send each by itself.");
			}
			this.ended = read < 0;
			return read;
		}
		catch (ZipException | EOFException | IllegalArgumentException ex) {
			throw new UnreadableException(this.zip
					? "the zip archive is damaged, cut short, encrypted or packed in an unusual way. Unpack it, and send the CSV file."
					: "the gzip data is damaged or cut short. Compress the file again, or leave out Content-Encoding if it is not compressed.");
		}
	}

	private static Optional<String> nextFile(ZipInputStream archive) throws IOException {
		for (int skipped = 0; skipped < 100; skipped++) {
			ZipEntry entry = archive.getNextEntry();
			if (entry == null || !CLUTTER.matcher(entry.getName()).matches()) {
				return Optional.ofNullable(entry).map(ZipEntry::getName);
			}
			// Skipping decompresses, which the upload limit would not see.
			if (archive.readNBytes(1 << 16).length == 1 << 16) {
				break;
			}
		}
		throw new ZipException("Too much beside the file");
	}

	@Override
	public void close() throws IOException {
		if (this.file != null) {
			this.file.close();
		}
	}

}
