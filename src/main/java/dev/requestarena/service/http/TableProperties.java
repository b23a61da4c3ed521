package dev.requestarena.service.http;

import dev.requestarena.service.csv.CsvLimits;
import dev.requestarena.service.table.TableService;

import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.util.unit.DataSize;

/**
 * The limits of the table endpoints.
 *
 * @param maxUploadSize largest file, counted after decompression.
 * @param maxRowSize largest row.
 * @param maxFieldSize largest field.
 * @param maxColumns most fields in a row.
 * @param maxKeys most keys and measures that one request names.
 */
record TableProperties(@DefaultValue("1GB") DataSize maxUploadSize, @DefaultValue("2MB") DataSize maxRowSize,
		@DefaultValue("1MB") DataSize maxFieldSize, @DefaultValue("16384") int maxColumns,
		@DefaultValue("64") int maxKeys) {

	TableService newService() {
		return new TableService(new CsvLimits(this.maxUploadSize.toBytes(), asInt(this.maxRowSize),
				asInt(this.maxFieldSize), this.maxColumns), this.maxKeys);
	}

	private static int asInt(DataSize size) {
		return Math.clamp(size.toBytes(), Integer.MIN_VALUE, Integer.MAX_VALUE);
	}

}
