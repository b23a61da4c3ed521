package dev.requestarena.service.date;

/** Which comes first in a date such as 01/02/2024. */
public enum DateOrder {

	/** The day. */
	DMY,

	/** The month. */
	MDY,

	/** The year, though it has only two digits. This is never learnt. */
	YMD

}
