package dev.requestarena.guard.internal.validation;

import java.util.Locale;

import jakarta.validation.MessageInterpolator;
import org.hibernate.validator.messageinterpolation.HibernateMessageInterpolatorContext;

/**
 * Counts violations, each of which has its message made once. A failed check would not
 * do, as it may be one alternative of a composed constraint.
 */
record CountedMessages(MessageInterpolator own) implements MessageInterpolator {

	@Override
	public String interpolate(String template, Context context) {
		return admit(context) ? this.own.interpolate(template, context) : Pass.SURPLUS;
	}

	@Override
	public String interpolate(String template, Context context, Locale locale) {
		return admit(context) ? this.own.interpolate(template, context, locale) : Pass.SURPLUS;
	}

	private static boolean admit(Context context) {
		return Pass.current().admit(() -> context.unwrap(HibernateMessageInterpolatorContext.class).getPropertyPath());
	}

}
