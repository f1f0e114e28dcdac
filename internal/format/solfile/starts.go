package solfile

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
)

// The formats in which modelling tools write a point to start from.

// isNumberedValue reports whether a line is "index name value [cost]", and not a name with spaces
// and its value.
func (r *reader) isNumberedValue(line string) bool {
	words := strings.Fields(line)
	if len(words) != 3 && len(words) != 4 {
		return false
	}
	name, _ := cutLast(line)
	_, isColumn := r.cols[name]
	_, notIndex := strconv.Atoi(words[0])
	_, notValue := finite(words[2])
	return !isColumn && notIndex == nil && notValue == nil
}

// coinStart reads CBC's format as python-mip and Pyomo write it: maybe a heading, and then lines of
// "index name value [cost]".
func (f *foreign) coinStart(line string) error {
	words := strings.Fields(line)
	switch {
	case len(f.entries) == 0 && strings.Contains(line, " - objective "):
		return nil // python-mip states 0 for a start, whatever its values
	case len(words) != 3 && len(words) != 4:
		return errors.New("expected a number, a name and a value")
	}
	return f.add(entry{name: words[1]}, words[2], "")
}

// gatherXML keeps a line for readXML.
func (f *foreign) gatherXML(line string) error {
	const bytesPerName = 1000
	f.xml = append(append(f.xml, line...), '\n')
	if len(f.xml) < bytesPerName*(f.model.Rows()+f.model.Cols()) {
		f.lines.Progress()
	}
	return nil
}

// readXML reads the values of the first solution in CPLEX's XML.
func (f *foreign) readXML() error {
	decoder := xml.NewDecoder(bytes.NewReader(f.xml))
	// The lines have been made UTF-8, whatever the file declares.
	decoder.CharsetReader = func(_ string, in io.Reader) (io.Reader, error) { return in, nil }
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return errors.New("expected a CPLEXSolution element")
		} else if err != nil {
			return err
		}
		if start, ok := token.(xml.StartElement); ok && start.Name.Local == "CPLEXSolution" {
			return f.readXMLSolution(decoder, &start)
		}
	}
}

func (f *foreign) readXMLSolution(decoder *xml.Decoder, start *xml.StartElement) error {
	var solution struct {
		Header struct {
			Objective string `xml:"objectiveValue,attr"`
		} `xml:"header"`
		Variables []struct {
			Name  string `xml:"name,attr"`
			Index int    `xml:"index,attr"`
			Value string `xml:"value,attr"`
		} `xml:"variables>variable"`
	}
	err := decoder.DecodeElement(&solution, start)
	if err == nil {
		f.Objective, err = f.number(solution.Header.Objective)
	}
	if err != nil {
		return err
	}
	for _, v := range solution.Variables {
		if err := f.add(entry{name: v.Name, number: v.Index + 1}, v.Value, ""); err != nil {
			return fmt.Errorf("the value of %s: %w", quote(v.Name), err)
		}
	}
	return nil
}
