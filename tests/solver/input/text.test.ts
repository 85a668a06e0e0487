import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { decodeText, readJson } from '../../../solver/input/text';
import { faultOf } from '../../support/faults';
import { forAll } from '../../support/property';

const TEXT = "# Größe – “µ”\ny' = -y·2\n";
const utf16 = (text: string) => Buffer.from(text, 'utf16le');
const WINDOWS = Buffer.from("# Gr\xf6\xdfe \x96 \x93\xb5\x94\r\ny' = -y\xb72\r\n", 'latin1');

describe('decodeText', () => {
  it.each([
    ['UTF-8', Buffer.from(TEXT)],
    ['UTF-8 with a mark', Buffer.from(`\ufeff${TEXT}`)],
    ['UTF-16 with a mark', utf16(`\ufeff${TEXT}`)],
    ['big-endian UTF-16 with a mark', utf16(`\ufeff${TEXT}`).swap16()],
    ['UTF-16 without a mark', utf16(TEXT)],
    ['big-endian UTF-16 without a mark', utf16(TEXT).swap16()],
    ['UTF-32', new Uint8Array(Uint32Array.from(`\ufeff${TEXT}`, (character) => character.charCodeAt(0)).buffer)],
    ['Windows-1252 with CRLF', WINDOWS],
    ['CR alone', Buffer.from(TEXT.replaceAll('\n', '\r'))],
    ['a closing Ctrl-Z', Buffer.from(`${TEXT}\x1a`)],
  ])('reads %s', (_, bytes) => expect(decodeText(bytes)).toBe(TEXT));

  it('keeps UTF-8 that holds one stray byte', () => {
    expect(decodeText(Buffer.concat([Buffer.from(TEXT), Buffer.of(0x23, 0xe9)]))).toBe(`${TEXT}#\ufffd`);
  });

  it.each([
    ['PK\x03\x04rest', /^a\.csv: .*workbook/],
    ['{\\rtf1 h', /rich text/],
    ['\x7fELF\0\0\0\0\0\0\0\0', /not text/],
  ])('names what %j is', (start, message) => {
    expect(faultOf(() => decodeText(Buffer.from(start, 'latin1'), 'a.csv')).message).toMatch(message);
  });
});

describe('readJson', () => {
  it('reads whatever JSON.parse does', () => {
    forAll(fc.tuple(fc.jsonValue({ stringUnit: 'binary' }), fc.constantFrom(0, 2, '\t')), 200, ([value, indent]) => {
      const text = JSON.stringify(value, null, indent as number);
      expect(readJson(text)).toEqual(JSON.parse(text));
    });
  });

  it.each([
    ['', /^s\.json: the file is empty/],
    ['{\n  "h": 0.1,\n}', /^s\.json, line 2, column 11: .*no comma/],
    ['{\n  "h": 0,1\n}', /line 2.*decimal comma/],
    ['{"h": 1/3}', /column 7: .*in quotes/],
    ['{"h": .5}', /column 7: .*0\.5/],
    ['{"h": 1e999}', /column 7: .*range/],
    ['{"h": 1, "h": 2}', /column 10: .*given twice/],
    ["{'h': 1}", /straight double quotes/],
    ['{“h”: 1}', /straight double quotes/],
    ['{"h": 1 // step\n}', /no comments/],
    ['{"errors": True}', /true, false and null/],
    ['{"file": "C:\\data"}', /backslash/],
    ['{"problem": "a\nb"}', /not closed on its line/],
    ['{"list": [1, 2', /ends too soon/],
    ['{} {}', /column 4/],
  ])('refuses %j by place and cause', (text, message) =>
    expect(faultOf(() => readJson(text, 's.json')).message).toMatch(message),
  );
});
