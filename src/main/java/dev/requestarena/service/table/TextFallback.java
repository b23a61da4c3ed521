package dev.requestarena.service.table;

import dev.requestarena.service.csv.Cell;

/**
 * A sort key that is mostly numbers or dates, and was sorted as text for the sake of its
 * other cells.
 *
 * @param cell the first of those
 */
public record TextFallback(String column, Cell cell) {
}
