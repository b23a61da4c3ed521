package dev.requestarena.allocator.internal.derive;

import java.net.MalformedURLException;
import java.net.URI;
import java.net.URL;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Currency;
import java.util.Locale;

import org.jspecify.annotations.Nullable;

import dev.requestarena.allocator.ElementType;

import static dev.requestarena.allocator.ElementTypes.STRING;
import static dev.requestarena.allocator.internal.derive.MappedType.exact;

/** The element types of the JDK's values that are stored as their names. */
final class JdkNames {

	/** Parts the language, country and variant of a locale that no language tag gives. */
	private static final String APART = "\0";

	private JdkNames() {
	}

	static @Nullable ElementType<?> of(Class<?> type) {
		return switch (type.getName()) {
			// Two spellings of a URI may be equal.
			case "java.net.URI" -> MappedType.of(URI.class, STRING, URI::toString, URI::create);
			case "java.net.URL" -> exact(URL.class, STRING, JdkNames::nameOf, JdkNames::url);
			case "java.util.Locale" -> exact(Locale.class, STRING, JdkNames::nameOf, JdkNames::locale);
			case "java.util.Currency" -> exact(Currency.class, STRING, Currency::getCurrencyCode,
					(code) -> Currency.getInstance(code.isEmpty() ? "XXX" : code));
			case "java.nio.charset.Charset" -> exact(Charset.class, STRING, Charset::name,
					(name) -> name.isEmpty() ? StandardCharsets.UTF_8 : Charset.forName(name));
			default -> null;
		};
	}

	private static String nameOf(URL url) {
		return url(url.toExternalForm()).toExternalForm();
	}

	/** {@code URI.toURL} refuses some that this constructor has made. */
	@SuppressWarnings("deprecation")
	private static URL url(String name) {
		try {
			return new URL(name);
		}
		catch (MalformedURLException ex) {
			throw new Unstorable("the URL cannot be made again from its text. Use a URI", ex);
		}
	}

	private static String nameOf(Locale locale) {
		String tag = locale.toLanguageTag();
		if (locale(tag).equals(locale)) {
			return tag;
		}
		String parts = String.join(APART, locale.getLanguage(), locale.getCountry(), locale.getVariant());
		if (!locale(parts).equals(locale)) {
			throw new Unstorable("the locale " + locale + " is ill-formed. Make it with Locale.forLanguageTag");
		}
		return parts;
	}

	private static Locale locale(String name) {
		if (!name.contains(APART)) {
			return Locale.forLanguageTag(name);
		}
		String[] parts = name.split(APART, 3);
		return Locale.of(parts[0], parts[1], parts[2]);
	}

}
