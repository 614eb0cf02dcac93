# Build from the project's root: docker build --platform linux/amd64 -f functions/ocr/Dockerfile .
# The base is Debian for its packages of Tesseract. awslambdaric makes it a Lambda image.
FROM python:3.12-slim-bookworm AS build

RUN python -m venv /opt/counterfoil && /opt/counterfoil/bin/pip install --no-cache-dir "pip>=25.1"
WORKDIR /source
COPY pyproject.toml requirements.lock ./
RUN /opt/counterfoil/bin/pip install --no-cache-dir --only-binary :all: --group ocr --constraint requirements.lock
COPY . .
# pip also compiles the bytecode, which Lambda's read-only disk would leave to every cold start.
RUN /opt/counterfoil/bin/pip install --no-cache-dir --no-deps .


FROM python:3.12-slim-bookworm

# DejaVu draws bare XML invoices. Liberation stands in for fonts that a PDF names but does not embed.
RUN apt-get update \
    && apt-get install --yes --no-install-recommends \
        fonts-dejavu-core fonts-liberation tesseract-ocr \
        tesseract-ocr-deu tesseract-ocr-eng tesseract-ocr-fra tesseract-ocr-ita \
        tesseract-ocr-nld tesseract-ocr-por tesseract-ocr-spa \
        tesseract-ocr-ara tesseract-ocr-ell tesseract-ocr-hin tesseract-ocr-kor \
        tesseract-ocr-rus tesseract-ocr-ukr \
    && rm -rf /var/lib/apt/lists/* \
    && python -m compileall -q -x '/(test|tests|site-packages)/' /usr/local/lib/python3.12
COPY --from=build /opt/counterfoil /opt/counterfoil
ENV PATH=/opt/counterfoil/bin:$PATH HOME=/tmp
USER nobody

# A missing library or model fails the build, and not the first document.
RUN python -c "from counterfoil.reading.ocr.ppocr import PpOcr; PpOcr(1)"

ENTRYPOINT ["python", "-m", "awslambdaric"]
CMD ["counterfoil.functions.ocr.handler.handler"]
