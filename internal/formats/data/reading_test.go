package data

import (
	"fmt"
	"strings"
	"testing"
)

func showReading(v Value) string {
	if v.Reading != Truth && !v.Reading.Numeric() {
		why, _ := v.Reading.Obstacle()
		return why
	}
	return show(Value{Kind: Number, Int: v.Int, Places: v.Places})
}

func TestReadings(t *testing.T) {
	for want, texts := range map[string][]string{
		"1":       {"yes", "Y", "YES"},
		"0":       {"no", "n", "12 am", "0:00"},
		"510":     {"8:30", "08:30", "08:30:00", "8:30 am", "8:30AM"},
		"1230":    {"8:30 pm", "08:30:00 PM", "8:30 p.m.", "20:30"},
		"720":     {"12:00 pm", "12pm"},
		"2250":    {"37:30"},
		"-90.5":   {"-1:30:30"},
		"22.1":    {"£22.10", "22,10 €", "€ 22.10", "22.10 EUR", "US$22.1", "22,10 zł"},
		"-5":      {"-£5", "£-5", "(£5.00)", "(5)", "−5 €", "$(5.00)"},
		"1200":    {"£1,200", "$1,200.00", "1.200,00 €", "1 200 kr"},
		"0.15":    {"15%", "15 %", "15,0%"},
		"0.01234": {"1.234%"},
		// 57 years of 365 days from 1970, 14 leap days, and 3 more.
		fmt.Sprint(57*365 + 14 + 3): {
			"2027-01-04", "2027/1/4", "4 Jan 2027", "04-Jan-27", "January 4th, 2027", "Mon 4 January 2027", "2027-01-04 00:00:00", "2027-01-04T00:00:00Z",
		},
		"its mark may separate thousands or decimals":     {"1,200 €", "€1.200", "1,234%"},
		"its column does not tell the day from the month": {"04/01/2027", "4.1.2027", "01-04-27"},
		"it is both a date and a time":                    {"2027-01-04 08:30", "1/4/2027 8:30 PM"},
		"no decimal holds its seconds as minutes":         {"8:30:20"},
		"": {"yes please", "8:3", "8:60", "13 pm", "5m", "ROW 12", "£", "£5%", "--5", "2027-02-30", "13/13/2027", "1.2.30", "May 2027", "1-2", "A-1-27"},
	} {
		for _, written := range texts {
			if got := showReading(Column([]string{written})[0]); got != want {
				t.Errorf("%s: got %q, want %q", written, got, want)
			}
		}
	}
}

func TestAColumnTellsDayFromMonth(t *testing.T) {
	for column, want := range map[string]string{
		"02/01/1970 13/01/1970":            "1",
		"02/01/1970 01/13/1970":            "31",
		"02/02/1970":                       "32",
		"02/01/1970 1970-01-13":            "its column",
		"02/01/1970 13/01/1970 01/13/1970": "its column",
	} {
		if got := showReading(Column(strings.Fields(column))[0]); !strings.HasPrefix(got, want) || len(want) < 3 && got != want {
			t.Errorf("%s: the first is %s, want %s", column, got, want)
		}
	}
}
