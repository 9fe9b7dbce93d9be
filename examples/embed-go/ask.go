// Steps the loop, and adds labels after each round. A file of answers stands in for a person.
package main

// #cgo pkg-config: cotag
// #include <cotag/cotag.h>
import "C"

import (
	"fmt"
	"log"
	"strings"
	"unsafe"
)

var failure *C.cotag_error

func check(status C.cotag_status) {
	if status != C.COTAG_OK {
		log.Fatal(C.GoString(C.cotag_error_message(failure)))
	}
}

// The library copies the strings that it is given, so they may be Go's own.
func text(s string) *C.char { return (*C.char)(unsafe.Pointer(&append([]byte(s), 0)[0])) }

func newOptions(pairs ...string) (options *C.cotag_options) {
	check(C.cotag_options_create(&options, &failure))
	for at := 0; at < len(pairs); at += 2 {
		check(C.cotag_options_add(options, text(pairs[at]), text(pairs[at+1]), &failure))
	}
	return options
}

// The tags last as long as the corpus does.
func eachSentence(corpus *C.cotag_corpus, visit func(at C.size_t, words string, tags []*C.char)) {
	var token C.size_t
	for at := C.size_t(0); at < C.cotag_corpus_sentence_count(corpus); at++ {
		var words []string
		var tags []*C.char
		for end := token + C.cotag_corpus_sentence_length(corpus, at); token < end; token++ {
			words = append(words, C.GoString(C.cotag_corpus_word(corpus, token)))
			tags = append(tags, C.cotag_corpus_tag(corpus, token))
		}
		visit(at, strings.Join(words, " "), tags)
	}
}

func ask(loop *C.cotag_loop, answers map[string][]*C.char) int {
	options := newOptions("budget", "100")
	defer C.cotag_options_destroy(options)
	var questions *C.cotag_corpus
	check(C.cotag_loop_suggest(loop, options, &questions, &failure))
	defer C.cotag_corpus_destroy(questions)
	eachSentence(questions, func(at C.size_t, words string, _ []*C.char) {
		tags := answers[words]
		check(C.cotag_corpus_set_values(questions, at, nil, &tags[0], C.size_t(len(tags)), &failure))
	})
	check(C.cotag_loop_add_labels(loop, questions, &failure))
	return int(C.cotag_corpus_sentence_count(questions))
}

func show(context *C.cotag_context, model *C.cotag_model, line string) {
	var tagger *C.cotag_tagger
	check(C.cotag_tagger_create(context, model, nil, &tagger, &failure))
	defer C.cotag_tagger_destroy(tagger)
	var words *C.cotag_annotation
	check(C.cotag_tagger_annotate_text(tagger, text(line), C.size_t(len(line)), &words, &failure))
	defer C.cotag_annotation_destroy(words)
	for at := C.size_t(0); at < C.cotag_annotation_word_count(words); at++ {
		// Offsets count bytes, as Go's do.
		token := line[C.cotag_annotation_token_begin(words, at):C.cotag_annotation_token_end(words, at)]
		fmt.Printf("%s\t%s\n", token, C.GoString(C.cotag_annotation_value(words, 0, at)))
	}
}

func main() {
	var context *C.cotag_context
	check(C.cotag_context_create(nil, &context, &failure))
	defer C.cotag_context_destroy(context)

	var labelled *C.cotag_corpus
	check(C.cotag_corpus_read_file(context, text("answers.txt"), nil, &labelled, &failure))
	defer C.cotag_corpus_destroy(labelled)
	answers := map[string][]*C.char{}
	eachSentence(labelled, func(_ C.size_t, words string, tags []*C.char) { answers[words] = tags })

	options := newOptions("seed", "seed.txt", "pool", "pool.txt", "dev", "dev.txt",
		"method", "co", "cache", "10", "rounds", "4")
	defer C.cotag_options_destroy(options)
	var loop *C.cotag_loop
	check(C.cotag_loop_create(context, options, &loop, &failure))
	defer C.cotag_loop_destroy(loop)
	for {
		var round *C.cotag_result
		check(C.cotag_loop_step(loop, &round, &failure))
		if round == nil {
			break
		}
		number, score := C.cotag_result_number(round, text("/round")), C.cotag_result_number(round, text("/dev"))
		C.cotag_result_destroy(round)
		fmt.Printf("round %.0f scores %.1f, and gets %d more sentences\n", number, score, ask(loop, answers))
	}

	var model *C.cotag_model
	check(C.cotag_loop_model(loop, &model, &failure))
	defer C.cotag_model_destroy(model)
	check(C.cotag_model_save_file(model, text("my.cotag"), &failure))
	show(context, model, "The ferry left Bergen.")
}
