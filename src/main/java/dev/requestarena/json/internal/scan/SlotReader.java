package dev.requestarena.json.internal.scan;

import dev.requestarena.allocator.ElementType;
import dev.requestarena.allocator.ElementTypes;
import dev.requestarena.allocator.FloatingType;
import dev.requestarena.allocator.IntegralType;
import dev.requestarena.allocator.internal.derive.RecordType;
import dev.requestarena.allocator.internal.derive.SlotImage;

import static dev.requestarena.json.internal.scan.JsonScanner.MISS;

/**
 * Puts what a {@link ValueReader} would read into the image of a slot, with no object in
 * between where the stored form is a simple one. Any thread may use it.
 */
class SlotReader {

	private final ValueReader reader;

	private final ElementType<?> type;

	private final Form form;

	private final int bytes;

	SlotReader(ValueReader reader, ElementType<?> type) {
		this.reader = reader;
		this.type = type;
		this.form = formOf(reader, type);
		this.bytes = type.byteSize();
	}

	static SlotReader of(ValueReader reader, ElementType<?> type) {
		return (reader instanceof CreatorReader creator && type instanceof RecordType<?> record
				&& RecordSlotReader.fits(creator, record)) ? new RecordSlotReader(creator, record)
						: new SlotReader(reader, type);
	}

	private static Form formOf(ValueReader reader, ElementType<?> type) {
		if (!(reader instanceof Scalar scalar)) {
			return (reader instanceof EnumReader && type instanceof IntegralType) ? Form.ORDINAL : Form.OBJECT;
		}
		return switch (scalar) {
			case BYTE, SHORT, INT, LONG -> (type instanceof IntegralType) ? Form.WHOLE : Form.OBJECT;
			case BOOLEAN -> (type instanceof IntegralType) ? Form.BOOLEAN : Form.OBJECT;
			case DOUBLE -> (type instanceof FloatingType) ? Form.DOUBLE : Form.OBJECT;
			case STRING -> type.equals(ElementTypes.STRING) ? Form.TEXT : Form.OBJECT;
			case DECIMAL -> SlotImage.isDecimal(type) ? Form.DECIMAL : Form.OBJECT;
			case DATE -> SlotImage.isDate(type) ? Form.DATE : Form.OBJECT;
			default -> Form.OBJECT;
		};
	}

	/** Tells whether an image saves anything over adding the object. */
	boolean isDirect() {
		return this.form != Form.OBJECT;
	}

	/** Reads a value other than null to an offset, and returns its end or a miss. */
	int read(JsonScanner in, int position, SlotImage image, int at) {
		return switch (this.form) {
			case WHOLE -> bits(Scalar.scanWhole(in, position, this.bytes), in.number.unscaled(), image, at);
			case BOOLEAN -> bits(in.booleanAt(position), (in.at(position) == 't') ? 1 : 0, image, at);
			case TEXT -> text(in, position, image, at);
			case DECIMAL -> decimal(in, position, image, at);
			case DATE -> date(in, position, image, at);
			case DOUBLE -> real(in, position, image, at);
			case ORDINAL -> ordinal(in, position, image, at);
			case OBJECT -> object(in, position, image, at);
		};
	}

	private int bits(int end, long bits, SlotImage image, int at) {
		image.putBits(at, this.bytes, bits);
		return end;
	}

	private int text(JsonScanner in, int position, SlotImage image, int at) {
		int end = in.string.scan(position);
		if (end >= 0 && in.string.isVerbatim()) {
			image.putUtf8(at, in.bytes, position + 1, end - position - 2);
		}
		else if (end >= 0) {
			image.put(at, this.type, in.string.text());
		}
		return end;
	}

	private int decimal(JsonScanner in, int position, SlotImage image, int at) {
		int end = in.number.scan(position);
		if (!in.number.isShortDecimal()) {
			return object(in, position, image, at);
		}
		image.putDecimal(at, in.number.unscaled(), in.number.scale());
		return end;
	}

	private int date(JsonScanner in, int position, SlotImage image, int at) {
		int end = position + IsoForms.DATE + 2;
		int day = IsoForms.epochDayAt(in.bytes, position + 1);
		return (day != IsoForms.NO_DAY && in.at(position) == '"' && in.at(end - 1) == '"') ? bits(end, day, image, at)
				: object(in, position, image, at);
	}

	private int real(JsonScanner in, int position, SlotImage image, int at) {
		int end = Scalar.scanReal(in, position);
		double value = (end >= 0) ? in.number.toDouble() : Double.NaN;
		return bits(Double.isFinite(value) ? end : MISS, Double.doubleToRawLongBits(value), image, at);
	}

	@SuppressWarnings("EnumOrdinal")
	private int ordinal(JsonScanner in, int position, SlotImage image, int at) {
		return (this.reader.read(in, position) instanceof Enum<?> constant)
				? bits(in.after, constant.ordinal(), image, at) : MISS;
	}

	private int object(JsonScanner in, int position, SlotImage image, int at) {
		Object value = this.reader.read(in, position);
		if (value == null || in.after < 0) {
			return MISS;
		}
		image.put(at, this.type, value);
		return in.after;
	}

	private enum Form {

		WHOLE, BOOLEAN, DOUBLE, ORDINAL, TEXT, DECIMAL, DATE, OBJECT

	}

}
