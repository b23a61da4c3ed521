package dev.requestarena.service.http;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.stream.Stream;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.ProblemDetail;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RestController;

import dev.requestarena.allocator.PolymorphicAllocator;
import dev.requestarena.memory.OverLimitException;
import dev.requestarena.service.csv.TableException;
import dev.requestarena.service.reply.ReplyFormat;
import dev.requestarena.service.table.Aggregation;
import dev.requestarena.service.table.Aggregation.Measure;
import dev.requestarena.service.table.Operation;
import dev.requestarena.service.table.SortKey;
import dev.requestarena.service.table.Sorting;
import dev.requestarena.service.table.TableOptions;
import dev.requestarena.service.table.TableService;
import dev.requestarena.web.RequestArena;

@RestController
class TableController {

	static final String AGGREGATE = "/v1/tables/aggregate";

	static final String SORT = "/v1/tables/sort";

	/** Tomcat makes garbage for each buffer that it sends, and keeps one to a worker. */
	private static final int REPLY_BUFFER_BYTES = 32 * 1024;

	static final List<String> SORT_PARAMETERS = Stream.concat(Stream.of("by", "limit"), RequestOptions.NAMES.stream())
		.toList();

	private static final List<String> AGGREGATE_PARAMETERS = Stream
		.of(Stream.of("by"), Stream.of(Operation.values()).map(Operation::label), Stream.of("order", "limit"),
				RequestOptions.NAMES.stream())
		.flatMap((names) -> names)
		.toList();

	private final TableService tables;

	TableController(TableService tables) {
		this.tables = tables;
	}

	@PostMapping(AGGREGATE)
	void aggregate(InputStream body, HttpServletRequest request, HttpServletResponse response,
			PolymorphicAllocator<Byte> allocator) throws IOException {
		Query query = new Query(request.getQueryString(), AGGREGATE_PARAMETERS);
		List<Measure> measures = query.parameters()
			.stream()
			.flatMap((parameter) -> Stream.of(Operation.values())
				.filter((operation) -> operation.label().equals(parameter.getKey()))
				.map((operation) -> new Measure(operation, parameter.getValue())))
			.toList();
		Aggregation aggregation = new Aggregation(query.all("by"), measures,
				query.all("order").stream().map(SortKey::parse).toList(), query.number("limit", 0, Sorting.ALL_ROWS));
		serve(query, body, request, response, (options, file, reply) -> this.tables.aggregate(aggregation, options,
				file, reply, (reading) -> ReadingHeaders.set(reading, response), allocator));
	}

	@PostMapping(SORT)
	@RequestArena(reserve = "${tables.sort.reserve:256KB}",
			reservePerBodyByte = "${tables.sort.reserve-per-body-byte:2}")
	void sort(InputStream body, HttpServletRequest request, HttpServletResponse response,
			PolymorphicAllocator<Byte> allocator) throws IOException {
		Query query = new Query(request.getQueryString(), SORT_PARAMETERS);
		Sorting sorting = sortingOf(query);
		try {
			serve(query, body, request, response, (options, file, reply) -> this.tables.sort(sorting, options, file,
					reply, (reading) -> ReadingHeaders.set(reading, response), allocator));
		}
		catch (OverLimitException ex) {
			if (sorting.limit() == Sorting.ALL_ROWS || sorting.isBounded()) {
				throw ex;
			}
			throw new TableException(TableException.Kind.TOO_LARGE,
					"The whole file does not fit this request's memory limit of " + ex.limitBytes()
							+ " bytes. Add :num, :date or :text to every key, and only the first " + sorting.limit()
							+ " rows are kept.")
				.with("limitBytes", ex.limitBytes())
				.with("usedBytes", ex.usedBytes())
				.with("requestedBytes", ex.requestedBytes());
		}
	}

	@PostMapping(path = SORT, headers = ShortSortFilter.HEADER)
	@RequestArena(reserve = "${tables.sort.reserve:256KB}")
	void sortFew(InputStream body, HttpServletRequest request, HttpServletResponse response,
			PolymorphicAllocator<Byte> allocator) throws IOException {
		sort(body, request, response, allocator);
	}

	static Sorting sortingOf(Query query) {
		return new Sorting(query.all("by").stream().map(SortKey::parse).toList(),
				query.number("limit", 0, Sorting.ALL_ROWS));
	}

	private void serve(Query query, InputStream body, HttpServletRequest request, HttpServletResponse response, Job job)
			throws IOException {
		try (UploadedFile file = UploadedFile.of(body, request, this.tables.limits())) {
			TableOptions options = RequestOptions.of(query, file.charset(), request);
			response.setContentType((options.format() == ReplyFormat.JSON) ? MediaType.APPLICATION_JSON_VALUE
					: RequestOptions.CSV.toString());
			response.setHeader("X-Content-Type-Options", "nosniff");
			response.setBufferSize(REPLY_BUFFER_BYTES);
			job.run(options, file.content(), response.getOutputStream());
		}
	}

	@ExceptionHandler
	ResponseEntity<ProblemDetail> refuse(TableException refusal) {
		HttpStatus status = switch (refusal.kind()) {
			case BAD_PARAMETER -> HttpStatus.BAD_REQUEST;
			case MALFORMED -> HttpStatus.UNPROCESSABLE_CONTENT;
			case TOO_LARGE -> HttpStatus.CONTENT_TOO_LARGE;
			case UNSUPPORTED -> HttpStatus.UNSUPPORTED_MEDIA_TYPE;
			case BUSY -> HttpStatus.SERVICE_UNAVAILABLE;
		};
		ProblemDetail problem = ProblemDetail.forStatusAndDetail(status, refusal.getMessage());
		refusal.members().forEach(problem::setProperty);
		ResponseEntity.BodyBuilder reply = ResponseEntity.status(status)
			.contentType(MediaType.APPLICATION_PROBLEM_JSON);
		if (refusal.kind() == TableException.Kind.BUSY) {
			reply.header(HttpHeaders.RETRY_AFTER, "5");
		}
		return reply.body(problem);
	}

	private interface Job {

		void run(TableOptions options, InputStream file, OutputStream reply) throws IOException;

	}

}
