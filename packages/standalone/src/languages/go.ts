/**
 * The head of every Go file. encoding/json alone would drop unknown members and empty lists, match keys without
 * regard to case, and take null for absent.
 */
export const GO_PREAMBLE = `package ucp

import (
    "bytes"
    "encoding/json"
    "errors"
    "fmt"
    "reflect"
)

type presence int

const (
    optional presence = iota
    required
    requiredOrNull
)

// member ties a JSON key to a pointer to its field.
type member struct {
    key      string
    field    interface{}
    presence presence
}

func isNull(data []byte) bool {
    return string(bytes.TrimSpace(data)) == "null"
}

func decodeObject(data []byte, extra *map[string]json.RawMessage, members []member) error {
    var rest map[string]json.RawMessage
    if err := json.Unmarshal(data, &rest); err != nil {
        return err
    }
    for _, m := range members {
        raw, found := rest[m.key]
        if m.presence == optional && (!found || isNull(raw)) {
            continue
        }
        if !found || (m.presence == required && isNull(raw)) {
            return fmt.Errorf("%s is missing", m.key)
        }
        if err := json.Unmarshal(raw, m.field); err != nil {
            return fmt.Errorf("%s: %w", m.key, err)
        }
        delete(rest, m.key)
    }
    if len(rest) > 0 {
        *extra = rest
    }
    return nil
}

func encodeObject(extra map[string]json.RawMessage, members []member) ([]byte, error) {
    all := make(map[string]interface{}, len(extra)+len(members))
    for key, raw := range extra {
        all[key] = raw
    }
    for _, m := range members {
        field := reflect.ValueOf(m.field).Elem()
        switch {
        case m.presence == optional && field.IsNil():
        case m.presence == required && field.Kind() == reflect.Slice && field.IsNil():
            all[m.key] = []struct{}{}
        case m.presence == required && field.Kind() == reflect.Map && field.IsNil():
            all[m.key] = struct{}{}
        default:
            all[m.key] = m.field
        }
    }
    return json.Marshal(all)
}

// decodeUnion fills the one field whose JSON type is the value's.
func decodeUnion(data []byte, fields ...interface{}) error {
    err := errors.New("no alternative fits")
    for _, field := range fields {
        fresh := reflect.New(reflect.TypeOf(field).Elem())
        if err = json.Unmarshal(data, fresh.Interface()); err == nil {
            reflect.ValueOf(field).Elem().Set(fresh.Elem())
            break
        }
    }
    return err
}

func encodeUnion(fields ...interface{}) ([]byte, error) {
    for _, field := range fields {
        if !reflect.ValueOf(field).IsNil() {
            return json.Marshal(field)
        }
    }
    return []byte("null"), nil
}`.replace(/^(?: {4})+/gm, (indent) => "\t".repeat(indent.length / 4));
