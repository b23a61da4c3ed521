package dev.requestarena.service.csv;

import java.io.EOFException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipInputStream;

import org.jspecify.annotations.Nullable;

/**
 * Reads the one file of a zip archive. For one thread; closing it frees the
 * decompressor's native memory.
 */
final class Unzip extends BulkInputStream {

	/** What the first parts of a workbook are called. */
	private static final Pattern WORKBOOK = Pattern
		.compile("\\[Content_Types].xml|mimetype|(_rels|xl|docProps|META-INF)/.*");

	private static final Pattern CLUTTER = Pattern.compile("__MACOSX/.*|(.*/)?\\.DS_Store|.*/");

	private final ZipInputStream archive;

	private boolean opened;

	private boolean ended;

	Unzip(Upload source) {
		// Any bytes are a name in this charset.
		this.archive = new ZipInputStream(source, StandardCharsets.ISO_8859_1);
	}

	@Override
	public int read(byte[] target, int offset, int length) throws IOException {
		try {
			if (!this.opened) {
				this.opened = true;
				ZipEntry first = nextFile();
				if (first == null || WORKBOOK.matcher(first.getName()).matches()) {
					throw Encodings.notCsv("a workbook (.xlsx, .ods) or an archive with no file in it");
				}
			}
			int read = this.ended ? -1 : this.archive.read(target, offset, length);
			if (read < 0 && !this.ended && nextFile() != null) {
				throw new UnreadableException("the zip archive holds more than one file. Send each by itself.");
			}
			this.ended = read < 0;
			return read;
		}
		catch (ZipException | EOFException | IllegalArgumentException ex) {
			throw new UnreadableException(
					"the zip archive is damaged, cut short, encrypted or packed in an unusual way. Unpack it, and send the CSV file.");
		}
	}

	private @Nullable ZipEntry nextFile() throws IOException {
		for (int skipped = 0; skipped < 100; skipped++) {
			ZipEntry entry = this.archive.getNextEntry();
			if (entry == null || !CLUTTER.matcher(entry.getName()).matches()) {
				return entry;
			}
			// Skipping decompresses, which the upload limit would not see.
			if (this.archive.readNBytes(1 << 16).length == 1 << 16) {
				break;
			}
		}
		throw new ZipException("Too much beside the file");
	}

	@Override
	public void close() throws IOException {
		this.archive.close();
	}

}
