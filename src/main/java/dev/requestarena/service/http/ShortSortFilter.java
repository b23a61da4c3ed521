package dev.requestarena.service.http;

import java.io.IOException;

import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpFilter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import jakarta.servlet.http.HttpServletResponse;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

import dev.requestarena.service.csv.TableException;
import dev.requestarena.service.table.Sorting;

/**
 * Marks a sort that keeps only a few rows, so that it reaches the handler which reserves
 * little. A mapping cannot ask for parameters here, as that would read the body as a
 * form; it asks for a header that only this filter sets.
 */
@Component
final class ShortSortFilter extends HttpFilter {

	static final String HEADER = "Short-Sort";

	private static final long MOST_ROWS = 1000;

	@Override
	protected void doFilter(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
			throws IOException, ServletException {
		if (!request.getRequestURI().contains("sort")) {
			chain.doFilter(request, response);
			return;
		}
		String mark = isShort(request) ? "true" : null;
		chain.doFilter(new HttpServletRequestWrapper(request) {
			@Override
			public @Nullable String getHeader(String name) {
				return HEADER.equalsIgnoreCase(name) ? mark : super.getHeader(name);
			}
		}, response);
	}

	private static boolean isShort(HttpServletRequest request) {
		try {
			Sorting sorting = TableController
				.sortingOf(new Query(request.getQueryString(), TableController.SORT_PARAMETERS));
			return sorting.isBounded() && sorting.limit() <= MOST_ROWS;
		}
		catch (TableException ex) {
			// The handler will refuse it, and need no memory for that.
			return true;
		}
	}

}
