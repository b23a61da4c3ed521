package dev.requestarena.service.number;

/**
 * What stands before the fraction of a number. The other mark may separate thousands.
 */
public enum DecimalMark {

	/** As in 1,234.5. */
	POINT,

	/** As in 1.234,5. */
	COMMA

}
