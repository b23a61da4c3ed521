package dev.requestarena.service.http;

import java.nio.charset.Charset;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

import org.jspecify.annotations.Nullable;

import dev.requestarena.service.csv.TableException;

/** Finds a charset by the name that someone typed, whatever its case and punctuation. */
final class CharsetNames {

	/**
	 * Names that Java lacks, or takes for IBM's code pages where people mean those of
	 * Windows.
	 */
	private static final Map<String, String> MEANT = Map.of("utf8sig", "UTF-8", "utf8bom", "UTF-8", "utf8mb4", "UTF-8",
			"ansi", "windows-1252", "cp932", "windows-31j", "cp949", "x-windows-949", "cp950", "x-windows-950", "cp874",
			"x-windows-874", "macintosh", "x-MacRoman", "win1252", "windows-1252");

	private CharsetNames() {
	}

	static @Nullable Charset find(@Nullable String name) {
		if (name == null) {
			return null;
		}
		String meant = MEANT.getOrDefault(bare(name), name);
		String wanted = bare(meant);
		Charset exact = name.matches("\\w[\\w.:+-]*") ? Charset.forName(meant, null) : null;
		return (exact != null) ? exact
				: Charset.availableCharsets()
					.values()
					.stream()
					.filter((each) -> Stream.concat(Stream.of(each.name()), each.aliases().stream())
						.anyMatch((known) -> bare(known).equals(wanted)))
					.findFirst()
					.orElseThrow(() -> TableException.badParameter("The charset " + TableException.quote(name)
							+ " is unknown. Use a name such as UTF-8, UTF-16LE or windows-1252."));
	}

	private static String bare(String name) {
		return name.toLowerCase(Locale.ROOT).replaceAll("[-_ ]", "");
	}

}
