package dev.requestarena.service.csv;

/**
 * The largest file that a reader accepts. Immutable.
 *
 * @param uploadBytes the size of the file, after decompression
 * @param rowBytes the size of a row, in UTF-8
 * @param fieldBytes the size of a field, in UTF-8
 * @param columns the fields of a row
 * @param bufferBytes how much text is read at once, from 64 bytes
 */
public record CsvLimits(long uploadBytes, int rowBytes, int fieldBytes, int columns, int bufferBytes) {

	private static final int MAX_ROW_BYTES = 256 << 20;

	public static final CsvLimits DEFAULTS = new CsvLimits(1L << 30, 2 << 20, 1 << 20, 16_384);

	public CsvLimits {
		if (uploadBytes <= 0 || rowBytes <= 0 || fieldBytes <= 0 || columns <= 0 || rowBytes > MAX_ROW_BYTES) {
			throw new IllegalArgumentException("Table limits must be above zero, and a row at most 256MB, but are "
					+ "upload " + uploadBytes + ", row " + rowBytes + ", field " + fieldBytes + ", columns " + columns);
		}
	}

	/** Takes a buffer that, with its index, stays in the processor's nearest caches. */
	public CsvLimits(long uploadBytes, int rowBytes, int fieldBytes, int columns) {
		this(uploadBytes, rowBytes, fieldBytes, columns, 32 * 1024);
	}

	/** Refuses an upload that has passed its limit. */
	public void checkUpload(long bytes) {
		if (bytes > this.uploadBytes) {
			throw new TableException(TableException.Kind.TOO_LARGE,
					"The upload is larger than the limit of " + this.uploadBytes
							+ " bytes, counted after decompression. Split the file, or raise tables.max-upload-size.")
				.with("limitBytes", this.uploadBytes);
		}
	}

	TableException rowTooLarge(long line) {
		return TableException
			.malformed(line,
					"the row is larger than the limit of " + this.rowBytes
							+ " bytes. Look for a quote that is never closed, or raise tables.max-row-size.")
			.with("limitBytes", this.rowBytes);
	}

	TableException fieldTooLarge(long line, boolean quoted) {
		return TableException
			.malformed(line,
					"a field is larger than the limit of " + this.fieldBytes + " bytes. "
							+ (quoted ? "Close the quote that opens on this line" : "Shorten it")
							+ ", or raise tables.max-field-size.")
			.with("limitBytes", this.fieldBytes);
	}

	TableException tooManyColumns(long line) {
		return TableException.malformed(line, "the row has more than the limit of " + this.columns
				+ " columns. Remove some, or raise tables.max-columns.");
	}

}
