package tomlfile

import (
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/pelletier/go-toml/v2/unstable"

	"quarterdin/storage/textfile"
)

// maxDepth bounds the keys in one path.
const maxDepth = 16

// maxErrors is where the check gives up.
const maxErrors = 1000

// checker walks the file beside the struct's type. The library's own strict
// mode takes keys in the wrong case, and words its errors in Go's terms.
type checker struct {
	*Doc
	parser     unstable.Parser
	lineStarts []int32
	lengths    map[string]int // of each list of tables so far
	errs       []error
}

// place is where in the struct a key leads. Its type is nil after an unknown key.
type place struct {
	path  string
	key   string
	typ   reflect.Type
	free  string // the path of the Free table around it, if any
	line  int
	depth int
}

func (d *Doc) check(text []byte, root reflect.Type) error {
	c := &checker{Doc: d, lengths: map[string]int{}}
	c.lineStarts = make([]int32, 1, 1+strings.Count(d.file.Text, "\n"))
	for i, b := range text {
		if b == '\n' {
			c.lineStarts = append(c.lineStarts, int32(i+1))
		}
	}
	c.parser.Reset(text)
	top := place{typ: root}
	table := top
	for len(c.errs) < maxErrors && c.parser.NextExpression() {
		switch node := c.parser.Expression(); node.Kind {
		case unstable.KeyValue:
			c.value(c.follow(table, node.Key()), node.Value())
		case unstable.ArrayTable:
			table = c.nextItem(c.follow(top, node.Key()))
		default:
			table = c.table(c.follow(top, node.Key()))
		}
	}
	return textfile.Join(c.errs) // bad syntax is left for the decoder, which knows its line
}

func (c *checker) fail(at place, format string, args ...any) place {
	c.errs = append(c.errs, c.file.Errorf(at.line, format, args...))
	return place{}
}

func (c *checker) follow(at place, keys unstable.Iterator) place {
	for at.typ != nil && keys.Next() {
		at.line, _ = slices.BinarySearch(c.lineStarts, int32(keys.Node().Raw.Offset)+1)
		if n := c.lengths[at.path]; n > 0 {
			at.path, at.typ = at.path+"."+strconv.Itoa(n-1), at.typ.Elem()
		}
		at = c.enter(at, string(keys.Node().Data))
	}
	return at
}

func (c *checker) enter(at place, key string) place {
	if at.depth++; at.depth > maxDepth {
		return c.fail(at, "keys are nested deeper than the limit of %d", maxDepth)
	}
	switch {
	case at.typ == reflect.TypeFor[Free]():
		if at.free == "" {
			at.free = at.path
		}
	case at.typ.Kind() == reflect.Map:
		at.typ = at.typ.Elem()
	case at.typ.Kind() == reflect.Struct:
		names, types := fields(at.typ)
		if types[key] == nil {
			return c.fail(at, "unknown key %.40q; %s", key, Suggest(key, names))
		}
		at.typ = types[key]
	default:
		return c.fail(at, "%s must be %s", at.key, describe(at))
	}
	if at.typ.Kind() == reflect.Pointer {
		at.typ = at.typ.Elem()
	}
	at.path, at.key = strings.TrimPrefix(at.path+"."+key, "."), key
	if !c.Has(at.path) {
		c.lines[at.path] = at.line
	}
	return at
}

func fields(t reflect.Type) (names []string, types map[string]reflect.Type) {
	types = map[string]reflect.Type{}
	for _, f := range reflect.VisibleFields(t) {
		if name := keyOf(f); name != "" && name != "-" {
			names, types[name] = append(names, name), f.Type
		}
	}
	return names, types
}

func (c *checker) table(at place) place {
	if at.typ != nil && at.typ.Kind() != reflect.Struct && at.typ.Kind() != reflect.Map {
		return c.fail(at, "%s must be %s", at.key, describe(at))
	}
	return at
}

func (c *checker) nextItem(at place) place {
	if at.typ == nil {
		return at
	}
	if at.typ.Kind() != reflect.Slice {
		return c.fail(at, "%s must be %s", at.key, describe(at))
	}
	list := at.path
	at.path, at.typ = list+"."+strconv.Itoa(c.lengths[list]), at.typ.Elem()
	c.lengths[list]++
	c.lines[at.path] = at.line
	return at
}

// takes says which kinds of value each kind of field accepts.
var takes = map[unstable.Kind][2]reflect.Kind{
	unstable.String:  {reflect.String},
	unstable.Bool:    {reflect.Bool},
	unstable.Integer: {reflect.Int, reflect.Float64},
	unstable.Float:   {reflect.Float64},
}

func (c *checker) value(at place, node *unstable.Node) {
	if at.typ == nil || len(c.errs) >= maxErrors {
		return
	}
	kinds, scalar := takes[node.Kind]
	children, text := node.Children(), string(node.Data)
	switch {
	case node.Kind == unstable.InlineTable:
		for at = c.table(at); len(c.errs) < maxErrors && children.Next(); {
			c.value(c.follow(at, children.Node().Key()), children.Node().Value())
		}
	case node.Kind == unstable.Array && at.typ.Kind() == reflect.Slice:
		for children.Next() {
			c.value(c.nextItem(at), children.Node())
		}
	case node.Kind == unstable.Float && strings.Contains(text, "n"): // nan or inf
		c.fail(at, "%s must be a number, not %s", at.key, text)
	case scalar && at.free != "":
		if node.Kind == unstable.Integer || node.Kind == unstable.Float {
			text = strings.ReplaceAll(text, "_", "")
		}
		c.entries[at.free] = append(c.entries[at.free], Entry{strings.TrimPrefix(at.path, at.free+"."), text, at.line})
	case at.typ.Kind() != kinds[0] && at.typ.Kind() != kinds[1]:
		c.fail(at, "%s must be %s", at.key, describe(at))
	}
}

func describe(at place) string {
	switch kind := at.typ.Kind(); {
	case at.free != "":
		return "a number, or text in quotes"
	case kind == reflect.String:
		return "text in quotes"
	case kind == reflect.Bool:
		return "true or false, without quotes"
	case kind == reflect.Int:
		return "a whole number, without quotes"
	case kind == reflect.Float64:
		return "a number, without quotes"
	case kind == reflect.Slice && at.typ.Elem().Kind() == reflect.Struct:
		return fmt.Sprintf("a list of tables, each headed [[%s]]", at.key)
	case kind == reflect.Slice:
		return "a list in square brackets"
	default:
		names := []string{"key"}
		if kind == reflect.Struct {
			names, _ = fields(at.typ)
		}
		return fmt.Sprintf("one table, such as %s = { %s = ... }", at.key, names[0])
	}
}

func keyOf(f reflect.StructField) string {
	key, _, _ := strings.Cut(f.Tag.Get("toml"), ",")
	return key
}
