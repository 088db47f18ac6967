package schedule

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"quarterdin/storage/textfile"
)

// These keep a table from taking far more memory than its text does.
const (
	maxColumns = 256
	// maxSeparators leaves room for the empty cells of a spreadsheet's 16,384 columns, and for the reader's look ahead.
	maxSeparators = 24000
	// Only so much of a heading or a cell is searched for words.
	maxTitleBytes, maxWords = 256, 2 * maxColumns
)

var errTooWide = fmt.Errorf("the row has more than the limit of %d columns", maxColumns)

// rowReader splits a table into rows of trimmed cells.
type rowReader struct {
	file textfile.File
	csv  *csv.Reader
	text *countedText
}

// countedText ends in an error once one row has drawn too many separators from it, as encoding/csv has no limit.
type countedText struct {
	rest      *strings.Reader
	separator []byte
	count     int
	cutShort  bool
}

func (c *countedText) Read(p []byte) (int, error) {
	if c.cutShort {
		return 0, io.EOF
	}
	if c.count > maxSeparators {
		c.cutShort = true
		return 0, errTooWide
	}
	n, err := c.rest.Read(p)
	c.count += bytes.Count(p[:n], c.separator)
	return n, err
}

func newRowReader(file textfile.File, separator rune) *rowReader {
	text := &countedText{rest: strings.NewReader(file.Text), separator: []byte(string(separator))}
	r := csv.NewReader(text)
	r.Comma, r.FieldsPerRecord, r.LazyQuotes, r.TrimLeadingSpace, r.ReuseRecord = separator, -1, true, separator != '\t', true
	return &rowReader{file, r, text}
}

// next drops the empty cells beyond the last column.
func (r *rowReader) next() (cells []string, line int, err error) {
	r.text.count = 0
	cells, err = r.csv.Read()
	if errors.Is(err, errTooWide) {
		return nil, r.file.LineAt(len(r.file.Text) - r.text.rest.Len() - 1), err
	}
	if err != nil {
		return nil, 0, err
	}
	line, _ = r.csv.FieldPos(0)
	for i := range cells {
		cells[i] = strings.TrimSpace(cells[i])
		if i >= maxColumns && cells[i] != "" {
			return nil, line, errTooWide
		}
	}
	return slices.Clone(cells[:min(len(cells), maxColumns)]), line, nil
}
